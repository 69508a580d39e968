import { type Element, element, textOf } from '../tree.js';
import type { State } from './state.js';

export function numberHeadings({ headings, numbering }: State): void {
  if (!numbering) return;
  let counts = [numbering.start - 1];
  for (const { depth = 0, children } of headings) {
    if (depth >= numbering.levels) continue;
    counts = Array.from({ length: depth + 1 }, (_, level) => (counts[level] ?? 0) + (level === depth ? 1 : 0));
    children.unshift(`${counts.join('.')} `);
  }
}

/** Only the first few tables are filled: each one repeats every heading. */
const MOST_TABLES = 10;

export function fillContents({ contents, headings }: State): void {
  for (const { element: table, levels } of contents.slice(0, MOST_TABLES)) {
    // The list or item that takes the entries of each level.
    const parents = [table];
    const lists: Element[] = [];
    for (const { depth = 0, children, id } of headings) {
      if (depth >= levels) continue;
      const level = Math.min(depth, parents.length - 1);
      const list = lists[level] ?? element('ul');
      if (list.children.length === 0) parents[level]?.children.push(list);
      const item = element('li', [element('p', [{ ...element('a', [textOf(children)]), target: id }])]);
      list.children.push(item);
      lists.splice(level, Infinity, list);
      parents.splice(level + 1, Infinity, item);
    }
  }
}
