import { styleText } from 'node:util';
import { type Diagnostic, UserError } from '../model/diagnostic.js';
import { endOfLine } from '../model/span.js';

/** Wrong usage, which ends with status 2. */
export class UsageError extends UserError {}

type Stream = NodeJS.WriteStream;
type Style = 'red' | 'yellow' | 'cyan' | 'green' | 'bold' | 'dim';

/** Users' text must not steer a terminal, so control characters show as a replacement sign. */
export const plain = (text: string): string => text.replace(/[^\P{Cc}\t\n]|[\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');

export const oneLine = (text: string): string => plain(text).replaceAll('\n', ' ');

export const paint = (stream: Stream, style: Style, text: string): string =>
  stream.isTTY && stream.hasColors() ? styleText(style, text) : text;

export const print = (text: string): boolean => process.stdout.write(`${text}\n`);
export const printJson = (value: unknown): boolean => print(JSON.stringify(value, null, 2));
export const printError = (text: string): boolean => process.stderr.write(`${plain(text)}\n`);

export const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;

const COLOURS = { error: 'red', warning: 'yellow', info: 'cyan' } as const;
const LONGEST_EXCERPT = 200;

/** Gives lines of files. It is quick if they are asked for in the order of their places, and holds one file at a time. */
function lineReader(read: (path: string) => string | undefined): (path: string, line: number) => string {
  let at = { path: '', text: '', line: 1, start: 0 };
  return (path, line) => {
    if (path !== at.path) at = { path, text: read(path) ?? '', line: 1, start: 0 };
    else if (line < at.line) at = { ...at, line: 1, start: 0 };
    for (; at.line < line && at.start <= at.text.length; at.line++) at.start = endOfLine(at.text, at.start) + 1;
    return at.text.slice(at.start, endOfLine(at.text, at.start));
  };
}

/** Each diagnostic, then its line if `read` can give it, then its fix. */
export function describeDiagnostics(
  diagnostics: readonly Diagnostic[],
  stream: Stream,
  read?: (path: string) => string | undefined,
): string {
  const lineAt = read && lineReader(read);
  const blocks = diagnostics.map(({ severity, code, path, line, column, message, fix }) => {
    const excerpt = lineAt?.(path, line).slice(0, LONGEST_EXCERPT).trimEnd();
    const lines = [
      `${paint(stream, 'bold', oneLine(`${path}:${line}:${column}:`))} ${paint(stream, COLOURS[severity], `${severity}:`)} ${oneLine(`${message} [${code}]`)}`,
      excerpt && paint(stream, 'dim', `    ${plain(excerpt)}`),
      fix && `    fix: ${oneLine(fix)}`,
    ];
    return `${lines.filter(Boolean).join('\n')}\n`;
  });
  return blocks.join('');
}

export function summarise(diagnostics: readonly Diagnostic[]): string {
  const of = (wanted: string) => diagnostics.filter(({ severity }) => severity === wanted).length;
  return `${count(of('error'), 'error')}, ${count(of('warning'), 'warning')}`;
}
