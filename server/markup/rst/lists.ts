import { readAnchor } from '../tags.js';
import { classed, type Element, element, type Piece } from '../tree.js';
import { type Enumerator, follows, readEnumerator } from './enumerators.js';
import { parseInline } from './inline.js';
import { afterMarker, atMargin, indented, isBlank, type Line, skipBlank } from './lines.js';
import { type BlockReader, expectBlank, type Read, type State } from './state.js';

/** Fills a list with items for as long as `readItem` finds one. */
function readItems(
  list: Element,
  lines: readonly Line[],
  start: number,
  state: State,
  readItem: (at: number, line: Line) => Read | undefined,
): Read | undefined {
  let end = start;
  for (;;) {
    const at = skipBlank(lines, end);
    const line = lines[at];
    const item = line?.indent === 0 ? readItem(at, line) : undefined;
    if (!item) break;
    list.children.push(...item.pieces);
    end = item.end;
  }
  if (end === start) return undefined;
  expectBlank(lines[end], 'list', state);
  return { pieces: [list], end };
}

function listItem(lines: readonly Line[], at: number, markerLength: number, state: State): Read {
  const { body, end } = afterMarker(lines, at, markerLength, true);
  return { pieces: [element('li', state.blocks(body))], end };
}

const described = (term: Piece[], body: readonly Line[], state: State): Piece[] => [
  element('dt', term),
  element('dd', state.blocks(body)),
];

const BULLET = /^[-*+•‣⁃](?= |$)/;

export const readBulletList: BlockReader = (lines, start, first, state) => {
  const bullet = BULLET.exec(first.text)?.[0];
  if (bullet === undefined) return undefined;
  return readItems(element('ul'), lines, start, state, (at, { text }) =>
    BULLET.exec(text)?.[0] === bullet ? listItem(lines, at, 1, state) : undefined,
  );
};

/** A sentence that merely starts like an item, such as "A. Smith wrote…", goes on at the margin. */
function isItem(enumerator: Enumerator, next: Line | undefined): boolean {
  const text = atMargin(next);
  return !text || follows(readEnumerator(text, enumerator.sequence), enumerator) || Boolean(readAnchor(text, 0));
}

export const readEnumeratedList: BlockReader = (lines, start, { text }, state) => {
  const first = readEnumerator(text);
  if (!first) return undefined;
  const type = first.sequence === '#' || first.sequence === '1' ? undefined : first.sequence;
  const list = element('ol', [], { type, start: first.value === 1 ? undefined : first.value });
  let last: Enumerator | undefined;
  return readItems(list, lines, start, state, (at, line) => {
    const enumerator = readEnumerator(line.text, last?.sequence);
    if (!enumerator || (last && !follows(enumerator, last)) || !isItem(enumerator, lines[at + 1])) return undefined;
    last = enumerator;
    return listItem(lines, at, enumerator.length, state);
  });
};

/** The name in a `:name:` at the start of a line. A colon before a backquote belongs to a role. */
export function fieldName(text: string): string | undefined {
  if (!/^:[^: ]/.test(text)) return undefined;
  for (let at = 1; at < text.length; at++) {
    if (text.charAt(at) === '\\') at++;
    else if (text.charAt(at) === ':') {
      const next = text.charAt(at + 1);
      if (next === '`') return undefined;
      if (next === ' ' || next === '') return text.charAt(at - 1) === ' ' ? undefined : text.slice(1, at);
    }
  }
  return undefined;
}

export const readFieldList: BlockReader = (lines, start, first, state) => {
  if (!first.text.startsWith(':')) return undefined;
  return readItems(classed('dl', 'field-list', []), lines, start, state, (at, { text, number }) => {
    const name = fieldName(text);
    if (name === undefined) return undefined;
    const { body, end } = afterMarker(lines, at, name.length + 2);
    return { pieces: described(parseInline(name, number, state), body, state), end };
  });
};

const ARGUMENT = '(?:[a-zA-Z][\\w-]*|<[^<>]+>)';
const OPTION = `(?:[-+][a-zA-Z\\d](?: ?${ARGUMENT})?|(?:--|/)[a-zA-Z\\d][\\w-]*(?:[ =]${ARGUMENT})?)`;
const OPTIONS = new RegExp(`^${OPTION}(?:, ${OPTION})*(?=  |$)`);

export const readOptionList: BlockReader = (lines, start, first, state) => {
  if (!OPTIONS.test(first.text)) return undefined;
  return readItems(classed('dl', 'option-list', []), lines, start, state, (at, { text }) => {
    const options = OPTIONS.exec(text)?.[0];
    if (options === undefined) return undefined;
    const { body, end } = afterMarker(lines, at, options.length);
    return body.every(isBlank) ? undefined : { pieces: described([element('kbd', [options])], body, state), end };
  });
};

/** A term with its classifiers, which follow " : " outside inline markup. */
function readTerm({ text, number }: Line, state: State): Piece[] {
  const term: Piece[] = [];
  let current = term;
  for (const piece of parseInline(text, number, state)) {
    const parts = typeof piece === 'string' && text.includes(' : ') ? piece.split(' : ') : [piece];
    for (const [index, part] of parts.entries()) {
      if (index > 0) {
        current = [];
        term.push(' : ', classed('span', 'classifier', current));
      }
      current.push(part);
    }
  }
  return term;
}

/** The start of any other block, which therefore is no term. */
const OTHER_BLOCK = /^(?:[-*+•‣⁃|]|\.\.|__|>>>)(?: |$)|^\+-[-+]+-\+$|^=+ [ =]+$|^([!-/:-@[-`{-~])\1{3,}$/;

const startsOtherBlock = (text: string): boolean =>
  OTHER_BLOCK.test(text) ||
  OPTIONS.test(text) ||
  Boolean(fieldName(text) ?? readEnumerator(text) ?? readAnchor(text, 0));

export const readDefinitionList: BlockReader = (lines, start, _first, state) => {
  if (!lines[start + 1]?.indent) return undefined;
  return readItems(element('dl'), lines, start, state, (at, line) => {
    const next = lines[at + 1];
    if (!next?.indent || (at > start && startsOtherBlock(line.text))) return undefined;
    const { body, end } = indented(lines, at + 1);
    return { pieces: described(readTerm(line, state), body, state), end };
  });
};
