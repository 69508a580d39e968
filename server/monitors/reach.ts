/** All that can be reached from `starts`, with those, in breadth-first order. */
export function reachable<T>(starts: Iterable<T>, successors: (item: T) => Iterable<T>): Set<T> {
  const found = new Set(starts);
  for (const item of found) for (const next of successors(item)) found.add(next);
  return found;
}

/** For each of `count` states, the transitions that leave it. */
export function leaving<T extends { from: number }>(count: number, transitions: readonly T[]): T[][] {
  const lists = Array.from({ length: count }, (): T[] => []);
  for (const transition of transitions) lists[transition.from]?.push(transition);
  return lists;
}
