import type { Cursor } from '../cursor.js';
import type { Property } from '../properties.js';

/** A heading with the lines below it, up to the next heading of any level. */
export interface Chapter {
  level: number;
  title: string;
  /** The title's column, from 0. */
  column: number;
  line: number;
  from: number;
  to: number;
}

export interface Outline {
  chapters: Chapter[];
  /** For each line, whether it lies in a code fence or an HTML comment, where nothing is a heading or a field. */
  literal: boolean[];
}

function findLiterals(cursor: Cursor): boolean[] {
  let closes: ((line: string) => boolean) | undefined;
  let opened = 0;
  const literal = cursor.lines.map((raw, index) => {
    const line = raw.trim();
    if (closes) {
      if (closes(line)) closes = undefined;
      return true;
    }
    const fence = /^(?:`{3,}(?=[^`]*$)|~{3,})/.exec(/^ {4}/.test(raw) ? '' : line)?.[0];
    if (fence) closes = (next) => next.startsWith(fence) && next === (fence[0] as string).repeat(next.length);
    else if (raw.startsWith('<!--') && !line.includes('-->')) closes = (next) => next.includes('-->');
    opened = index;
    return closes !== undefined;
  });
  if (closes) {
    const message = 'this block is never closed, so every heading below it is read as text';
    cursor.report('warning', 'markup', opened, message, { fix: 'Close it.' });
  }
  return literal;
}

/** A heading's text without the optional `#` signs that close it. */
function withoutClosing(text: string): string {
  let end = text.length;
  while (text[end - 1] === '#') end--;
  return end === 0 || text[end - 1] === ' ' ? text.slice(0, end).trimEnd() : text;
}

/** Headings may have more than six `#`, since documents nest deeper than CommonMark does. */
export function readOutline(cursor: Cursor): Outline {
  const literal = findLiterals(cursor);
  const chapters: Chapter[] = [];
  const first = cursor.nextFilled(0);
  const to = cursor.lines.length;
  for (let line = first; line < to; line++) {
    const text = cursor.lineAt(line);
    const match = literal[line] ? null : /^(#+)(?:[ \t]+|$)/.exec(text);
    const previous = chapters.at(-1);
    if (match) {
      if (previous) previous.to = line;
      const column = match[0].length;
      const title = withoutClosing(text.slice(column));
      chapters.push({ level: (match[1] as string).length, title, column, line, from: line + 1, to });
    } else if (line === first && /^=+$/.test(cursor.lineAt(line + 1))) {
      chapters.push({ level: 1, title: text, column: 0, line, from: line + 2, to });
    }
  }
  return { chapters, literal };
}

/** Trailing spaces can mean a line break in Markdown. They are padding only if every line has some. */
export const isPadded = ({ lines }: Cursor): boolean => lines.every((line) => line === '' || line !== line.trimEnd());

const PAIR = /^(\s*([-*+]\s+)?)\*\*([\p{L}\p{N}][\p{L}\p{N} _-]*)\*\*:[ \t]*/u;

/** The start of a `**Key**: value` line that isn't indented: its key, and the column of its value. */
export function keyAt(cursor: Cursor, index: number): { key: string; column: number } | undefined {
  const match = PAIR.exec(cursor.lineAt(index));
  return match && match[1] === '' ? { key: match[3] as string, column: match[0].length } : undefined;
}

/** A `**Key**: value` line, perhaps in a list, without its continuation mark and the backticks around its value. */
export function pairAt(cursor: Cursor, index: number): Property | undefined {
  const line = cursor.lineAt(index);
  const match = PAIR.exec(line);
  if (!match) return undefined;
  const rest = line.slice(match[0].length);
  // Formatters drop the space before the mark.
  const continued = rest.endsWith('\\') && (/(?:^| )\\$/.test(rest) || PAIR.test(cursor.lineAt(index + 1)));
  const value = continued ? rest.slice(0, -1).trimEnd() : rest;
  const ticks = /^`[^`]+`$/.test(value) ? 1 : 0;
  const inner = value.slice(ticks, value.length - ticks);
  return { ...cursor.lineField(match[3] as string, index, match[0].length + ticks, inner), starts: !!match[2] };
}

const RESERVED = ['Level', 'Status', 'Tags', 'Title', 'Statement', 'Rationale', 'Comment', 'Prefix'];

/** Markdown writes the reserved fields in title case. Any other name counts as it is written. */
export const modelName = (key: string): string => (RESERVED.includes(key) ? key.toUpperCase() : key);

export const markdownName = (name: string): string => RESERVED.find((key) => key.toUpperCase() === name) ?? name;
