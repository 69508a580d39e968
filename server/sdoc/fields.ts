import type { Field } from '../model/document.js';
import { type Cursor, quote } from './cursor.js';
import { parseTag } from './tags.js';

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_.-]*`;
const FIELD = new RegExp(`^(${NAME}):([ \\t\\u00a0]*)`, 'u');
const BLOCK_START = new RegExp(`^${NAME}: >>>$`, 'u');

/** Lines on which a trailing space can't be part of anyone's text. */
const PADDED = /^(?:\[[[\]/\w]+\]|<<<|[\w-]+: >>>|[A-Z]+:|[ -]*(?:UID|MID|VALUE|TYPE): \S+)[ \t]+$/m;

/**
 * Whether an editor has padded the file's lines. If so, trailing spaces are dropped from every one-line value.
 * Otherwise free text keeps them, as it does in StrictDoc, whose hashes cover them.
 */
export const isPadded = (cursor: Cursor): boolean => cursor.hasTrailingSpace && PADDED.test(cursor.text);

/** One string for each name, which saves memory and lets names be compared by their address. */
const NAMES = new Map(
  ['MID', 'UID', 'STATUS', 'TAGS', 'TITLE', 'STATEMENT', 'RATIONALE', 'COMMENT'].map((name) => [name, name]),
);

const NEVER_FREE_TEXT = new Set(['UID', 'MID', 'LEVEL', 'PREFIX', 'REQ_PREFIX', 'ROOT', 'FILE', 'STATUS', 'HASH']);

export const fieldName = (line: string): string | undefined => FIELD.exec(line)?.[1];

/**
 * Where a block that was never closed ends: before the next node, or else the next multi-line field. Without this,
 * one forgotten `<<<` would swallow every node up to the next one.
 */
function guessEnd(cursor: Cursor, from: number, limit: number): number {
  for (let index = from; index < limit; index++) {
    const line = cursor.lineAt(index);
    if (line === 'RELATIONS:') return index;
    if (index > from && parseTag(line) && cursor.lineAt(index - 1) === '') return index - 1;
  }
  return limit;
}

/** Reads the lines between the opening line at the cursor and `closer` as a field. */
export function readBlock(cursor: Cursor, name: string, closer: string): Field {
  const open = cursor.index;
  let close = open + 1;
  for (; close < cursor.lines.length; close++) {
    const line = cursor.lineAt(close);
    if (line === closer || (closer === '<<<' ? line.endsWith('>') && BLOCK_START.test(line) : line === '[FREETEXT]'))
      break;
  }
  const closed = cursor.lineAt(close) === closer;
  if (!closed) {
    close = guessEnd(cursor, open + 1, close);
    cursor.syntax(open, `this text is never closed with ${closer}`, `End it with ${closer} alone on a line.`);
  }
  cursor.index = closed ? close + 1 : close;
  const valueSpan = cursor.lineSpan(open + 1, close);
  const padded = cursor.lines[open] !== cursor.lineAt(open) || (closed && cursor.lines[close] !== closer);
  let value = cursor.text.slice(valueSpan.start, valueSpan.end);
  if (padded) value = value.replace(/[^\n]+/g, (line) => line.trimEnd());
  if (!value.endsWith('\n')) value += '\n';
  if (closed && closer === '<<<' && value.trim() === '') reportEmpty(cursor, open, name);
  return { name, value, multiline: true, span: cursor.lineSpan(open, cursor.index), valueSpan };
}

function reportEmpty(cursor: Cursor, index: number, name: string): void {
  cursor.report('error', 'empty-field', index, `${name} is empty`, { fix: 'Remove the field, or write TBD.' });
}

/** Steps over lines that belong nowhere, up to the next field or tag, with one error for them all. */
export function skipStray(cursor: Cursor): void {
  const line = cursor.line;
  const indented = line !== line.trimStart() && (parseTag(line.trimStart()) || fieldName(line.trimStart()));
  const fix =
    line === '<<<'
      ? 'Start the text with >>> after the name of its field, or delete this line.'
      : indented
        ? 'Remove the spaces before it.'
        : 'Write a field as NAME: value. Put text of several lines between "NAME: >>>" and "<<<".';
  cursor.syntax(cursor.index, `expected a field or a node, but found ${quote(line.trim())}`, fix);
  let next = cursor.index + 1;
  do {
    cursor.index = next;
    next = cursor.nextFilled(next) + 1;
  } while (next <= cursor.lines.length && !parseTag(cursor.lineAt(next - 1)) && !startsField(cursor.lineAt(next - 1)));
}

/** Stricter than `fieldName`, so that recovery doesn't stop at prose such as "Note: …". */
const startsField = (line: string): boolean => /^[A-Z][A-Z0-9_]+[\w-]*:(?: |$)/.test(line);

/** Reads the `NAME: value` at the cursor. Gives nothing, after reporting why, for any other line or an empty value. */
export function readField(cursor: Cursor, padded: boolean): Field | undefined {
  const index = cursor.index;
  const raw = cursor.lines[index] as string;
  const match = FIELD.exec(raw);
  if (!match) {
    skipStray(cursor);
    return undefined;
  }
  const name = NAMES.get(match[1] as string) ?? (match[1] as string);
  const rest = raw.slice(match[0].length);
  const trimmed = rest.trimEnd();
  if (trimmed !== '' && match[2] === '') cursor.syntax(index, `no space after "${name}:"`, 'Add one.');
  if (trimmed === '>>>') return readBlock(cursor, name, '<<<');
  cursor.index++;
  if (trimmed === '') {
    reportEmpty(cursor, index, name);
    return undefined;
  }
  if (trimmed.startsWith('>>>')) {
    cursor.syntax(index, 'text follows >>> on the same line', 'Start the text on the next line.');
  }
  return cursor.lineField(name, index, match[0].length, padded || NEVER_FREE_TEXT.has(name) ? trimmed : rest);
}
