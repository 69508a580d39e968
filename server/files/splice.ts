import { UserError } from '../model/diagnostic.js';
import type { Replacement } from '../model/span.js';
import { detectEncoding, type Encoding, iconv, type RawLine, rawLines } from './decode.js';

function encode(path: string, text: string, encoding: Encoding): Buffer {
  if (encoding === 'utf-8') return Buffer.from(text);
  if (encoding === 'utf-16le') return Buffer.from(text, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(text, 'utf16le').swap16();
  const bytes = iconv().encode(text, encoding);
  if (iconv().decode(bytes, encoding) === text) return bytes;
  throw new UserError(`${path} is in Windows-1252, which lacks a character of the new text. Save it as UTF-8 first.`);
}

const lineEnd = (line: RawLine | undefined): string | undefined => /\r\n?$|\n$/.exec(line?.text.slice(-2) ?? '')?.[0];

/** In the order of the text. Insertions at one place keep the order in which they were given. */
function inOrder(replacements: readonly Replacement[]): Replacement[] {
  const sorted = replacements.toSorted((a, b) => a.start - b.start || a.end - b.end);
  if (sorted.some(({ start }, index) => start < (sorted[index - 1]?.end ?? 0))) throw new Error('replacements overlap');
  return sorted;
}

/**
 * Applies replacements, given in offsets of the decoded text, to a file's bytes. Every other byte stays as it is. New
 * text takes the encoding and the line end of the line on which it starts.
 */
export function splice(path: string, bytes: Buffer, replacements: readonly Replacement[]): Buffer {
  const { encoding, mark } = detectEncoding(bytes);
  const lines = rawLines(bytes.subarray(mark), encoding);
  let index = 0;
  let textOffset = 0;
  let byteOffset = mark;
  const seek = (offset: number): number => {
    for (let line = lines[index]; line; line = lines[++index]) {
      const ending = lineEnd(line);
      const length = line.text.length - (ending === '\r\n' ? 1 : 0);
      if (offset < textOffset + length || !ending) {
        const before = line.text.slice(0, offset - textOffset);
        const unit = line.encoding === 'windows-1252' ? 1 : 2;
        return byteOffset + (line.encoding === 'utf-8' ? Buffer.byteLength(before) : before.length * unit);
      }
      textOffset += length;
      byteOffset += line.bytes.length;
    }
    return byteOffset;
  };
  const parts: Buffer[] = [];
  let copied = 0;
  for (const { start, end, text } of inOrder(replacements)) {
    parts.push(bytes.subarray(copied, seek(start)));
    const ending = lineEnd(lines[index]) ?? lineEnd(lines[index - 1]) ?? '\n';
    parts.push(encode(path, text.replaceAll('\n', ending), lines[index]?.encoding ?? encoding));
    copied = seek(end);
  }
  return Buffer.concat([...parts, bytes.subarray(copied)]);
}

export function replaceInText(text: string, replacements: readonly Replacement[]): string {
  let result = '';
  let copied = 0;
  for (const replacement of inOrder(replacements)) {
    result += text.slice(copied, replacement.start) + replacement.text;
    copied = replacement.end;
  }
  return result + text.slice(copied);
}
