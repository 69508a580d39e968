import type { GraphNode } from '../types.js';
import { containerOf, type Matching } from './match.js';

/** The indices of a longest run of rising numbers, which need not be adjacent. */
function longestRise(numbers: readonly number[]): Set<number> {
  const ends: number[] = [];
  const previous: (number | undefined)[] = [];
  for (const [index, number] of numbers.entries()) {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((numbers[ends[middle] as number] as number) < number) low = middle + 1;
      else high = middle;
    }
    previous[index] = ends[low - 1];
    ends[low] = index;
  }
  const run = new Set<number>();
  for (let index = ends.at(-1); index !== undefined; index = previous[index]) run.add(index);
  return run;
}

/**
 * The later nodes that have moved. What a moved section holds goes with it and hasn't moved, and of neighbours that
 * have changed their order, as few as possible have.
 */
export function findMoved(before: readonly GraphNode[], after: readonly GraphNode[], { nodes, documents }: Matching) {
  const places = new Map(before.map((node, index) => [node, index]));
  const moved = new Set<GraphNode>();
  const stayed = new Map<object, GraphNode[]>();
  for (const node of after) {
    const old = nodes.earlier.get(node);
    if (!old) continue;
    if (old.comment && node.comment && old.comment.source.file !== node.comment.source.file) moved.add(node);
    // A requirement with no sidecar has no place but its source file.
    if (!(old.written ?? old.include) || !(node.written ?? node.include)) continue;
    const [from, to] = [containerOf(old), containerOf(node) ?? node.document];
    if ((from ? nodes.later.get(from) : documents.later.get(old.document)) !== to) moved.add(node);
    else if (!stayed.get(to)?.push(node)) stayed.set(to, [node]);
  }
  for (const neighbours of stayed.values()) {
    const inOrder = longestRise(neighbours.map((node) => places.get(nodes.earlier.get(node) as GraphNode) as number));
    for (const [index, node] of neighbours.entries()) if (!inOrder.has(index)) moved.add(node);
  }
  return moved;
}
