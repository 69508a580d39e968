/** Gives a function from an offset in the text to its line. It is linear if the offsets come in order. */
export function lineFinder(text: string, firstLine: number): (offset: number) => number {
  let line = firstLine;
  let position = 0;
  return (offset) => {
    for (; position < offset; position++) if (text.charCodeAt(position) === 10) line++;
    for (; position > offset; position--) if (text.charCodeAt(position - 1) === 10) line--;
    return line;
  };
}

export const unixLines = (text: string): string => (text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text);
