import type { Markup } from '../model/markup.js';
import { parse } from './parse.js';
import { isElement, type Piece } from './tree.js';
import { fill } from './words.js';

const RST_MARKER = /^(?:[-*+•‣⁃]|\(?(?:\d+|#|[a-zA-Z]+)[.)]) +/;
const MARKDOWN_MARKER = /^ *(?:[-*+]|\d+[.)]) +/;
/** A quote or a table row by its look, whatever the markup makes of it. */
const LOOKS_LIKE_BLOCK = /^(?:[>|]|\+[-=])/;
const TASK_BOX = /^\[[ xX]\] /;

interface Prose {
  lines: [number, number];
  /** How many list items start on its first line. */
  markers: number;
  inList: boolean;
}

/** The paragraphs that stand alone or in list items. Those in quotes, tables and directives are left as they are. */
function findProse(pieces: readonly Piece[], markers: number, inList: boolean, found: Prose[] = []): Prose[] {
  for (const [index, piece] of pieces.entries()) {
    if (!isElement(piece)) continue;
    const leading = index === 0 ? markers : 0;
    if (piece.lines) found.push({ lines: piece.lines, markers: leading, inList });
    else if (piece.tag === 'li') findProse(piece.children, leading + 1, true, found);
    else if (piece.tag === 'ul' || piece.tag === 'ol') findProse(piece.children, leading, inList, found);
  }
  return found;
}

/** What stays in front of a paragraph's first word; nothing if the paragraph is to be left alone. */
function prefixOf(markup: Markup, line: string, { markers, inList }: Prose): string | undefined {
  if (LOOKS_LIKE_BLOCK.test(line)) return undefined;
  const pattern = markup === 'RST' ? RST_MARKER : MARKDOWN_MARKER;
  let length = 0;
  for (let count = 0; count < markers; count++) length += pattern.exec(line.slice(length))?.[0].length ?? 0;
  if (length === 0 && /^\s/.test(line)) return markup === 'Markdown' && inList ? /^ +/.exec(line)?.[0] : undefined;
  if (markup === 'Markdown' && length > 0 && TASK_BOX.test(line.slice(length))) length += 4;
  return line.slice(0, length);
}

function joinStrings(items: readonly unknown[]): unknown[] {
  const joined: unknown[] = [];
  for (const item of items) {
    joined.push(typeof item === 'string' && typeof joined.at(-1) === 'string' ? `${joined.pop()}${item}` : item);
  }
  return joined;
}

/** What a text renders to, apart from where its lines break. */
function meaning(markup: Markup, text: string): string {
  const { pieces, faults } = parse(markup, text);
  return JSON.stringify([pieces, faults.length], (key, value: unknown) => {
    if (key === 'line' || key === 'lines') return undefined;
    // A comment in TeX ends with its line.
    if (key === 'tex' && String(value).includes('%')) return value;
    if (Array.isArray(value)) return joinStrings(value);
    if (value instanceof Map) return [...value];
    return typeof value === 'string' ? value.replace(/[ \n]+/g, ' ') : value;
  });
}

/** Breaks the over-long paragraphs and list items of a text at spaces. What the text renders to stays the same. */
export function wrapText(markup: Markup, text: string, width: number): string {
  if (markup !== 'RST' && markup !== 'Markdown') return text;
  const lines = text.split('\n');
  const isLong = (line: string) => line.length > width && [...line].length > width;
  if (!lines.some(isLong) || text.includes('\r')) return text;

  const result = lines.map((line) => [line]);
  for (const prose of findProse(parse(markup, text).pieces, 0, false)) {
    const old = lines.slice(...prose.lines);
    const prefix = old.some(isLong) ? prefixOf(markup, old[0] ?? '', prose) : undefined;
    if (prefix === undefined || old.some((line) => line.includes('\t'))) continue;
    const filled = fill(markup, old, prefix, width);
    // Without the indent of an enclosing list the paragraph can be read on its own, which keeps this check linear.
    const margin = new RegExp(`^ {0,${prefix.length - prefix.trimStart().length}}`);
    const alone = (paragraph: string[]) =>
      meaning(markup, paragraph.map((line) => line.replace(margin, '')).join('\n'));
    if (alone(filled) === alone(old)) result.fill([], ...prose.lines)[prose.lines[0]] = filled;
  }
  const wrapped = result.flat().join('\n');
  return wrapped === text || meaning(markup, wrapped) === meaning(markup, text) ? wrapped : text;
}
