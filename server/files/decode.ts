import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import { type Diagnostic, error, warning } from '../model/diagnostic.js';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

export interface Decoded {
  /** Without the byte-order mark, and with every line end as `\n`. */
  text: string;
  /** With `windows-1252`, lines that are valid UTF-8 are still read as that, since two editors may have had a hand. */
  encoding: Encoding;
  /** The length of the byte-order mark in bytes. */
  mark: number;
  /** Not text in any of these encodings. */
  binary: boolean;
  diagnostics: Diagnostic[];
}

const MARKS: [Encoding, number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
const SAMPLE_BYTES = 1024;

/** Node's own decoder reads Windows-1252 as Latin-1, which loses curly quotes and the euro sign. */
export const iconv = (): typeof import('iconv-lite') => createRequire(import.meta.url)('iconv-lite');

/** UTF-16 with no mark shows in the zero half of each ASCII character. */
function unmarkedUtf16(bytes: Buffer): Encoding | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (bytes.length % 2 || !sample.includes(0)) return undefined;
  let even = 0;
  let odd = 0;
  for (let index = 0; index < sample.length; index += 2) {
    if (sample[index] === 0) even++;
    if (sample[index + 1] === 0) odd++;
  }
  if (Math.max(even, odd) < sample.length / 8) return undefined;
  return odd > 4 * even ? 'utf-16le' : even > 4 * odd ? 'utf-16be' : undefined;
}

export function detectEncoding(bytes: Buffer): { encoding: Encoding; mark: number } {
  const [marked, mark] = MARKS.find(([, start]) => start.every((byte, index) => bytes[index] === byte)) ?? [];
  const wide = marked === 'utf-8' ? undefined : (marked ?? unmarkedUtf16(bytes));
  return { encoding: wide ?? (isUtf8(bytes) ? 'utf-8' : 'windows-1252'), mark: mark?.length ?? 0 };
}

/** One line of a file with its line end, and the encoding that it was read in. */
export interface RawLine {
  text: string;
  encoding: Encoding;
  bytes: Buffer;
}

const LINES = /[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g;

function wideText(body: Buffer, encoding: Encoding): string {
  const even = body.subarray(0, body.length - (body.length % 2));
  return (encoding === 'utf-16be' ? Buffer.from(even).swap16() : even).toString('utf16le');
}

/** The lines of a file's bytes after its mark. */
export function rawLines(body: Buffer, encoding: Encoding): RawLine[] {
  const wide = encoding.startsWith('utf-16');
  const unit = wide ? 2 : 1;
  return [...(wide ? wideText(body, encoding) : body.toString('latin1')).matchAll(LINES)].map((match) => {
    const bytes = body.subarray(match.index * unit, (match.index + match[0].length) * unit);
    if (wide) return { text: match[0], encoding, bytes };
    const ascii = !/[\x80-\xff]/.test(match[0]);
    if (ascii) return { text: match[0], encoding, bytes };
    if (isUtf8(bytes)) return { text: bytes.toString('utf8'), encoding: 'utf-8', bytes };
    return { text: iconv().decode(bytes, 'windows-1252'), encoding: 'windows-1252', bytes };
  });
}

/** A stray zero byte doesn't make a file binary, which would hide all that is in it. */
function hasFewZeros(body: Buffer): boolean {
  let allowed = body.length / 50;
  for (let at = body.indexOf(0); at >= 0 && allowed >= 0; at = body.indexOf(0, at + 1)) allowed--;
  return allowed >= 0;
}

export function decode(path: string, bytes: Buffer): Decoded {
  const { encoding, mark } = detectEncoding(bytes);
  const body = bytes.subarray(mark);
  const start = { path, line: 1, column: 1 };
  const diagnostics: Diagnostic[] = [];
  const notText = (): Decoded => {
    const fix = 'Save it as UTF-8.';
    const fault = error('encoding', start, 'the file is not text in UTF-8, UTF-16 or Windows-1252', { fix });
    return { text: '', encoding, mark, binary: true, diagnostics: [fault] };
  };
  const wide = encoding.startsWith('utf-16');
  const zero = wide ? -1 : body.indexOf(0);
  if (zero >= 0 && (encoding !== 'utf-8' || !hasFewZeros(body))) return notText();
  let text: string;
  if (wide) {
    text = wideText(body, encoding);
    if (text.includes('\0') || body.length % 2) return notText();
  } else if (encoding === 'utf-8') {
    text = body.toString('utf8');
  } else {
    const lines = rawLines(body, encoding);
    text = lines.map((line) => line.text).join('');
    const first = lines.findIndex((line) => !isUtf8(line.bytes));
    const column = (lines[first]?.bytes.findIndex((byte) => byte >= 0x80) ?? 0) + 1;
    const message = 'this line is not UTF-8, so it and others like it are read as Windows-1252';
    const fix = 'Check its accents and quotes, then save the file as UTF-8.';
    diagnostics.push(warning('encoding', { path, line: first + 1, column }, message, { fix }));
  }
  if (text.includes('\r')) text = text.replace(/\r\n?/g, '\n');
  if (zero >= 0) {
    const before = text.slice(0, text.indexOf('\0')).split('\n');
    const at = { path, line: before.length, column: (before.at(-1)?.length ?? 0) + 1 };
    diagnostics.push(warning('encoding', at, 'a zero byte here is read as a space', { fix: 'Delete it.' }));
    text = text.replaceAll('\0', ' ');
  }
  return { text, encoding, mark, binary: false, diagnostics };
}
