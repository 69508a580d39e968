import { eastAsianWidth } from 'get-east-asian-width';

const isAscii = (text: string): boolean => /^[ -~]*$/.test(text);

/** One entry for each column: a wide character is followed by an empty one, and a mark joins the letter before it. */
export function toColumns(text: string): string[] {
  if (isAscii(text)) return text.split('');
  const columns: string[] = [];
  let last = -1;
  for (const character of text) {
    if (last >= 0 && /\p{Mn}/u.test(character)) columns[last] += character;
    else {
      last = columns.push(character) - 1;
      if (eastAsianWidth(character.codePointAt(0) ?? 0) === 2) columns.push('');
    }
  }
  return columns;
}

export const columnWidth = (text: string): number => (isAscii(text) ? text.length : toColumns(text).length);
