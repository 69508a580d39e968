import { type Diagnostic, error } from '../model/diagnostic.js';
import type { Cursor } from './cursor.js';

/**
 * The cursor's diagnostics, with one for each unresolved merge conflict in place of the faults that its markers cause.
 * A row of `=` alone is a heading's underline, so only a pair of outer markers counts.
 */
export function withConflicts(cursor: Cursor): Diagnostic[] {
  if (!cursor.text.includes('<<<<<<<')) return cursor.diagnostics;
  const found: Diagnostic[] = [];
  const inside = new Set<number>();
  let opened: number | undefined;
  cursor.lines.forEach((line, index) => {
    if (/^<{7}(?: |$)/.test(line)) opened ??= index;
    if (opened === undefined || !/^>{7}(?: |$)/.test(line)) return;
    const at = { path: cursor.path, line: opened + 1, column: 1 };
    const fix = 'Keep one side, and delete the <<<<<<<, ======= and >>>>>>> lines.';
    found.push(error('merge-conflict', at, `unresolved merge conflict, through line ${index + 1}`, { fix }));
    for (let within = opened; within <= index; within++) inside.add(within + 1);
    opened = undefined;
  });
  return [...found, ...cursor.diagnostics.filter(({ line }) => !inside.has(line))];
}
