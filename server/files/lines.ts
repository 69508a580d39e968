import { diffArrays } from 'diff';
import type { Replacement } from '../model/span.js';

/** Past this many differences, finding the fewest would take long, and everything between the same ends is replaced. */
const MOST_EDITS = 2000;

/** Items `from` up to `to` of an old list give way to `items`. */
export interface Hunk<T> {
  from: number;
  to: number;
  items: T[];
}

/** The fewest changes that turn one list into another. Items count as the same if their keys are. */
export function hunks<A, B = A>(old: readonly A[], wanted: readonly B[], key: (item: A | B) => string): Hunk<B>[] {
  const [before, after] = [old.map(key), wanted.map(key)];
  let head = 0;
  let tail = 0;
  const shorter = Math.min(before.length, after.length);
  while (head < shorter && before[head] === after[head]) head++;
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const parts = diffArrays(before.slice(head, before.length - tail), after.slice(head, after.length - tail), {
    maxEditLength: MOST_EDITS,
  });
  if (!parts) return [{ from: head, to: before.length - tail, items: wanted.slice(head, after.length - tail) }];
  const found: Hunk<B>[] = [];
  let [from, next] = [head, head];
  let open: Hunk<B> | undefined;
  for (const { added, removed, count } of parts) {
    const changed = added || removed;
    if (changed && !open) found.push({ from, to: from, items: [] });
    open = changed ? found.at(-1) : undefined;
    if (open && added) open.items = open.items.concat(wanted.slice(next, next + count));
    if (!added) from += count;
    if (!removed) next += count;
    if (open) open.to = from;
  }
  return found;
}

/** Each with its newline, but for a last that has none. */
export const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

/** Lines that differ only in their trailing space, or in whether they end the file, count as the same. */
const withoutEnd = (line: string): string => line.trimEnd();

/** For lines of keys and values, in which no space matters. */
export const withoutSpacing = (line: string): string => line.trim().replace(/\s+/g, ' ');

/** The replacements that turn a stretch of whole lines into `wanted`, and leave each line that stays as it is. */
export function rewriteLines(
  text: string,
  { start, end }: { start: number; end: number },
  wanted: string,
  key = withoutEnd,
): Replacement[] {
  const old = linesOf(text.slice(start, end));
  const offsets = [start];
  for (const line of old) offsets.push((offsets.at(-1) as number) + line.length);
  const unended = end > start && text[end - 1] !== '\n';
  return hunks(old, linesOf(wanted), key).map(({ from, to, items }) => {
    const change = { start: offsets[from] as number, end: offsets[to] as number, text: items.join('') };
    if (!unended || to < old.length) return change;
    // The stretch had no newline at its end, and is to have none.
    const body = change.text.replace(/\n$/, '');
    if (from === to) return { ...change, text: `\n${body}` };
    return { ...change, start: body === '' && from > 0 ? change.start - 1 : change.start, text: body };
  });
}
