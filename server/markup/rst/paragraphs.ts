import { readAnchor } from '../tags.js';
import { classed, type Element, element, MAX_DEPTH, type Piece } from '../tree.js';
import { parseInline } from './inline.js';
import { atMargin, indented, isBlank, joinLines, type Line, skipBlank, skipWhile } from './lines.js';
import { type BlockReader, expectBlank, normalName, type Read, report, type State } from './state.js';

export const inlineLines = (lines: readonly Line[], state: State): Piece[] =>
  parseInline(lines.map((line) => line.text).join('\n'), lines[0]?.number ?? 0, state);

export const readAnchorLine: BlockReader = (_lines, start, { text, number }, state) => {
  const anchor = readAnchor(text, number);
  if (anchor?.kind !== 'anchor') return undefined;
  const url = `#${encodeURIComponent(anchor.id)}`;
  state.targets.push({ name: normalName(anchor.id), to: { url }, implicit: true, line: number });
  return { pieces: [anchor], end: start + 1 };
};

function literalText(lines: readonly Line[], { defaultLanguage: language }: State): Piece {
  const text = joinLines(lines);
  return language ? { kind: 'code', text, language, block: true } : classed('pre', 'literal', [text]);
}

/** The block after `::`: indented, or with the same punctuation mark at the start of each line. */
function readLiteral(lines: readonly Line[], after: number, state: State): Read {
  const start = skipBlank(lines, after);
  const first = lines[start];
  if (first?.indent) {
    const { body, end } = indented(lines, start);
    expectBlank(lines[end], 'literal block', state);
    return { pieces: [literalText(body, state)], end };
  }
  if (first && /^[!-/:-@[-`{-~]/.test(first.text) && !/^\[(?:ANCHOR|LINK):/.test(first.text)) {
    const end = skipWhile(lines, start, (line) => atMargin(line).startsWith(first.text.charAt(0)));
    expectBlank(lines[end], 'literal block', state);
    return { pieces: [literalText(lines.slice(start, end), state)], end };
  }
  report(state, lines[after - 1]?.number ?? 0, 'An indented literal block must follow "::".');
  return { pieces: [], end: after };
}

export function readParagraph(lines: readonly Line[], start: number, first: Line, state: State): Read {
  const end = skipWhile(lines, start + 1, (line) => atMargin(line) && !readAnchor(line.text, 0));
  const text = end === start + 1 ? first.text : joinLines(lines.slice(start, end));
  const next = lines[end];
  if (next?.indent && !readAnchor(next.text, 0)) {
    report(state, next.number, 'This line is indented, but no blank line comes before it.');
  }
  if (!text.endsWith('::') || text.endsWith('\\::')) {
    const paragraph = element('p', parseInline(text, first.number, state));
    paragraph.lines = [first.number, first.number + end - start];
    return { pieces: [paragraph], end };
  }
  const lead = text.charAt(text.length - 3).trim() ? text.slice(0, -1) : text.slice(0, -2).trimEnd();
  const pieces: Piece[] = lead ? [element('p', parseInline(lead, first.number, state))] : [];
  const literal = readLiteral(lines, end, state);
  return { pieces: [...pieces, ...literal.pieces], end: literal.end };
}

export const readDoctest: BlockReader = (lines, start, first) => {
  if (!/^>>>(?: |$)/.test(first.text)) return undefined;
  const end = skipWhile(lines, start, (line) => line.text);
  return { pieces: [{ kind: 'code', text: joinLines(lines.slice(start, end)), language: 'pycon', block: true }], end };
};

/** Lines that are indented further than those around them form a line block of their own. */
export function lineBlock(items: readonly { indent: number; pieces: Piece[] }[], depth: number): Element {
  const least = items.reduce((indent, item) => Math.min(indent, item.indent), Infinity);
  const block = classed('div', 'line-block', []);
  let deeper: (typeof items)[number][] = [];
  const flush = () => {
    if (deeper.length > 0) block.children.push(lineBlock(deeper, depth + 1));
    deeper = [];
  };
  for (const item of items) {
    if (item.indent > least && depth < MAX_DEPTH) deeper.push(item);
    else {
      flush();
      block.children.push(classed('div', 'line', item.pieces.length > 0 ? item.pieces : [element('br')]));
    }
  }
  flush();
  return block;
}

export const readLineBlock: BlockReader = (lines, start, _first, state) => {
  const items: { indent: number; pieces: Piece[] }[] = [];
  let end = start;
  for (let line = lines[end]; line; line = lines[end]) {
    const marker = /^\|(?: +|$)/.exec(atMargin(line))?.[0];
    if (marker === undefined) break;
    const from = end + 1;
    end = skipWhile(lines, from, (next) => next.indent);
    const pieces = inlineLines([{ ...line, text: line.text.slice(marker.length) }, ...lines.slice(from, end)], state);
    items.push({ indent: line.text === '|' ? (items.at(-1)?.indent ?? 2) : marker.length, pieces });
  }
  if (items.length === 0) return undefined;
  expectBlank(lines[end], 'line block', state);
  return { pieces: [lineBlock(items, state.depth)], end };
};

const ATTRIBUTION = /^(?:---?(?!-)|—) *(?=[^ ])/;

/** One block quote for each stretch that ends with an attribution, and one for the rest. */
export function quotes(body: readonly Line[], state: State): Element[] {
  const made: Element[] = [];
  let from = skipBlank(body, 0);
  for (let at = from + 1; at < body.length; at++) {
    const line = body[at];
    const dash = isBlank(body[at - 1]) ? ATTRIBUTION.exec(atMargin(line))?.[0] : undefined;
    if (!line || dash === undefined) continue;
    const end = skipWhile(body, at, (next) => next.text);
    const rest = body.slice(at + 1, end);
    if (rest.some((next) => next.indent !== rest[0]?.indent)) continue;
    const quote = element('blockquote', state.blocks(body.slice(from, at)));
    const source = inlineLines([{ ...line, text: line.text.slice(dash.length) }, ...rest], state);
    quote.children.push(classed('p', 'attribution', ['— ', ...source]));
    made.push(quote);
    from = skipBlank(body, end);
    at = from;
  }
  if (from < body.length) made.push(element('blockquote', state.blocks(body.slice(from))));
  return made;
}

export function readQuote(lines: readonly Line[], start: number, state: State): Read {
  const { body, end } = indented(lines, start);
  if (body.every((line) => !line.text || readAnchor(line.text, 0))) {
    return { pieces: state.blocks(body.map((line) => ({ ...line, indent: 0 }))), end };
  }
  expectBlank(lines[end], 'indented block', state);
  return { pieces: quotes(body, state), end };
}
