import { structuredPatch } from 'diff';
import { paint, plain } from './output.js';

const TIMEOUT_MS = 2000;

/** The lines of a unified diff, without the file names. */
export function diffLines(before: string, after: string): string[] {
  const ended = (text: string) => (text === '' || text.endsWith('\n') ? text : `${text}\n`);
  const patch = structuredPatch('', '', ended(before), ended(after), '', '', { context: 3, timeout: TIMEOUT_MS });
  const all = (sign: string, text: string) => text.split('\n').map((line) => sign + line);
  if (!patch) return [...all('-', before), ...all('+', after)];
  return patch.hunks.flatMap((hunk) => [
    `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
    ...hunk.lines,
  ]);
}

const STYLES = { '+': 'green', '-': 'red', '@': 'cyan' } as const;

export function paintDiff(line: string): string {
  const style = STYLES[line[0] as keyof typeof STYLES];
  return style ? paint(process.stdout, style, plain(line)) : plain(line);
}
