import type { Cursor } from './cursor.js';

/** A line such as `[REQUIREMENT]`, `[[SECTION]]` or `[[/SECTION]]`. */
export interface TagLine {
  name: string;
  double: boolean;
  closing: boolean;
}

const TAG = /^(\[\[?)(\/?)([A-Za-z][\w-]*)(\]\]?)$/;

/** Most tags are this one. */
const REQUIREMENT: TagLine = { name: 'REQUIREMENT', double: false, closing: false };

/** Brackets that don't match still make a tag, so that reading goes on there. `takeTag` reports them. */
export function parseTag(line: string): Readonly<TagLine> | undefined {
  if (line[0] !== '[') return undefined;
  if (line === '[REQUIREMENT]') return REQUIREMENT;
  const match = TAG.exec(line);
  if (!match) return undefined;
  return { name: match[3] as string, double: match[1] === '[[' || match[4] === ']]', closing: match[2] === '/' };
}

export const writeTag = ({ name, double, closing }: TagLine): string =>
  `${double ? '[[' : '['}${closing ? '/' : ''}${name}${double ? ']]' : ']'}`;

/** Steps over the tag at the cursor, and checks its brackets and the empty line before it. */
export function takeTag(cursor: Cursor, tag: TagLine): void {
  const written = tag === REQUIREMENT ? '[REQUIREMENT]' : writeTag(tag);
  if (written !== cursor.line) cursor.syntax(cursor.index, 'the brackets of this tag differ', `Write ${written}.`);
  let blanks = 0;
  while (blanks < cursor.index && cursor.lineAt(cursor.index - blanks - 1) === '') blanks++;
  const wanted = blanks === cursor.index ? 0 : 1;
  if (blanks !== wanted) {
    warnOfBlanks(cursor, cursor.index, `${blanks ? 'too many empty lines' : 'no empty line'} before ${written}`);
  }
  cursor.index++;
}

export function warnOfBlanks(cursor: Cursor, index: number, message: string): void {
  cursor.report('warning', 'empty-lines', index, message, { fix: 'Run `plumbline format`.' });
}

/** Moves to the next line of the block at the cursor, past stray empty lines. False at the next tag or the end. */
export function continuesBlock(cursor: Cursor): boolean {
  const next = cursor.nextFilled();
  if (next >= cursor.lines.length || parseTag(cursor.lineAt(next))) return false;
  if (next > cursor.index) {
    // Stray text is reported by whoever fails to read it.
    if (/^[\s-]*[^\s:]+:/.test(cursor.lineAt(next))) warnOfBlanks(cursor, cursor.index, 'an empty line inside a node');
    cursor.index = next;
  }
  return true;
}
