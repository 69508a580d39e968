import { readHtml } from '../html/parse.js';
import { lineFinder } from '../lines.js';
import { refuseTags } from '../tags.js';
import { append, type Piece } from '../tree.js';
import type { State } from './state.js';

const MATH_ENDS = new Map([
  ['$$', '$$'],
  ['\\[', '\\]'],
  ['\\(', '\\)'],
]);

/** Raw text for the given output formats. If it is meant for both LaTeX and HTML, it may hold formulas. */
export function readRaw(formatList: string, text: string, line: number, { faults }: State): Piece[] {
  const formats = formatList.toLowerCase().split(/\s+/);
  if (!formats.includes('html')) {
    refuseTags(text, 'raw text that is not HTML', line, faults);
    return [];
  }
  const html = { faults, literal: 0 };
  if (!formats.includes('latex')) return readHtml(text, line, html);
  const lineAt = lineFinder(text, line);
  const pieces: Piece[] = [];
  let done = 0;
  for (const { 0: opening, index } of text.matchAll(/\$\$|\\[[(]/g)) {
    if (index < done) continue;
    const end = text.indexOf(MATH_ENDS.get(opening) ?? '', index + 2);
    if (end < 0) break;
    append(pieces, readHtml(text.slice(done, index), lineAt(done), html));
    pieces.push({ kind: 'math', tex: text.slice(index + 2, end).trim(), block: opening !== '\\(' });
    done = end + 2;
  }
  append(pieces, readHtml(text.slice(done), lineAt(done), html));
  return pieces;
}
