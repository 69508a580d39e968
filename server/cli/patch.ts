import { lineDiff } from '../files/text-diff.js';
import { paint, plain } from './output.js';

/** The lines of a unified diff, without the file names. */
export const diffLines = (before: string, after: string): string[] =>
  lineDiff(before, after).flatMap((hunk) => [
    `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
    ...hunk.lines,
  ]);

const STYLES = { '+': 'green', '-': 'red', '@': 'cyan' } as const;

export function paintDiff(line: string): string {
  const style = STYLES[line[0] as keyof typeof STYLES];
  return style ? paint(process.stdout, style, plain(line)) : plain(line);
}
