/** The indent is kept apart from the text, so that a nested block is taken out without copying any text. */
export interface Line {
  /** Without spaces at either end; empty for a blank line. */
  text: string;
  indent: number;
  number: number;
}

export function toLine(written: string, number: number): Line {
  const trimmed = written.trimEnd();
  let indent = 0;
  while (trimmed.charCodeAt(indent) === 32) indent++;
  return { text: trimmed.slice(indent), indent, number };
}

function expandTabs(line: string): string {
  let added = 0;
  return line.replace(/[\t\v\f]/g, (found, offset: number) => {
    const width = found === '\t' ? 8 - ((offset + added) % 8) : 1;
    added += width - 1;
    return ' '.repeat(width);
  });
}

export function splitLines(text: string): Line[] {
  const lines = text.split('\n');
  return (/[\t\v\f]/.test(text) ? lines.map(expandTabs) : lines).map(toLine);
}

export const written = ({ text, indent }: Line): string => (indent ? ' '.repeat(indent) + text : text);

export const joinLines = (lines: readonly Line[]): string => lines.map(written).join('\n');

export const isBlank = (line: Line | undefined): boolean => !line?.text;

/** The line's text if it starts at the margin, or else nothing. */
export const atMargin = (line: Line | undefined): string => (line?.indent === 0 ? line.text : '');

/** The first index from `start` whose line doesn't pass the test. */
export function skipWhile(lines: readonly Line[], start: number, test: (line: Line) => unknown): number {
  let end = start;
  for (let line = lines[end]; line && test(line); line = lines[end]) end++;
  return end;
}

export const skipBlank = (lines: readonly Line[], start: number): number => skipWhile(lines, start, isBlank);

export const trimBlank = (lines: readonly Line[]): Line[] =>
  lines.slice(skipBlank(lines, 0), lines.findLastIndex((line) => line.text) + 1);

/** Takes away `amount` of indent, by default all that the lines share. */
export function dedent(lines: readonly Line[], amount?: number): Line[] {
  const cut = amount ?? lines.reduce((least, line) => (line.text ? Math.min(least, line.indent) : least), Infinity);
  return lines.map((line) => (line.text ? { text: line.text, indent: line.indent - cut, number: line.number } : line));
}

export interface Block {
  body: Line[];
  /** The index after its last line of text. */
  end: number;
}

/** The indented lines from `start`. With `indent` they must be indented that far, and only that much is taken away. */
export function indented(lines: readonly Line[], start: number, indent?: number): Block {
  let end = skipWhile(lines, start, (line) => !line.text || line.indent >= (indent ?? 1));
  while (end > start && isBlank(lines[end - 1])) end--;
  return { body: dedent(lines.slice(start, end), indent), end };
}

/** What follows a marker of this length, with the indented lines below. Those of a list item line up with its text. */
export function afterMarker(lines: readonly Line[], start: number, length: number, aligned = false): Block {
  const { text = '', number = 0 } = lines[start] ?? {};
  const first = toLine(text.slice(length), number);
  const { body, end } = indented(lines, start + 1, aligned && first.text ? length + first.indent : undefined);
  return { body: [{ ...first, indent: 0 }, ...body], end };
}
