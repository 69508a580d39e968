import { append, MAX_DEPTH, type Parsed, type Piece, TOO_DEEP } from '../tree.js';
import { fillContents, numberHeadings } from './contents.js';
import { isTarget, readExplicit } from './explicit.js';
import { readHeading, readRule } from './headings.js';
import { type Line, skipBlank, splitLines, trimBlank } from './lines.js';
import { readBulletList, readDefinitionList, readEnumeratedList, readFieldList, readOptionList } from './lists.js';
import { readAnchorLine, readDoctest, readLineBlock, readParagraph, readQuote } from './paragraphs.js';
import { resolveReferences } from './references.js';
import { type BlockReader, faulty, type Read, type State } from './state.js';
import { expandSubstitutions } from './substitutions.js';
import { readGridTable } from './tables/grid.js';
import { readSimpleTable } from './tables/simple.js';

/** In the order in which they are tried. What none of them takes is a paragraph. */
const READERS: BlockReader[] = [
  readAnchorLine,
  readBulletList,
  readEnumeratedList,
  readFieldList,
  readOptionList,
  readDoctest,
  readLineBlock,
  readGridTable,
  readSimpleTable,
  readExplicit,
  readRule,
  readHeading,
  readDefinitionList,
];

function readBlock(lines: readonly Line[], start: number, first: Line, state: State): Read {
  if (first.indent > 0) return readQuote(lines, start, state);
  for (const reader of READERS) {
    const read = reader(lines, start, first, state);
    if (read) return read;
  }
  return readParagraph(lines, start, first, state);
}

function readBlocks(lines: readonly Line[], state: State): Piece[] {
  let at = skipBlank(lines, 0);
  if (at < lines.length && state.depth >= MAX_DEPTH) return [faulty(trimBlank(lines), TOO_DEEP, state)];
  const pieces: Piece[] = [];
  state.depth++;
  for (let first = lines[at]; first; first = lines[at]) {
    if (!isTarget(first.text)) state.openTargets.length = 0;
    const read = readBlock(lines, at, first, state);
    append(pieces, read.pieces);
    at = skipBlank(lines, read.end);
  }
  state.depth--;
  return pieces;
}

export function parseRst(text: string): Parsed {
  const state: State = {
    faults: [],
    blocks: (lines) => readBlocks(lines, state),
    depth: 0,
    targets: [],
    openTargets: [],
    references: [],
    notes: [],
    noteReferences: [],
    definitions: [],
    substitutions: [],
    headings: [],
    headingStyles: [],
    contents: [],
  };
  const pieces = readBlocks(splitLines(text), state);
  resolveReferences(state);
  expandSubstitutions(state, text.length);
  numberHeadings(state);
  fillContents(state);
  return { pieces, faults: state.faults };
}
