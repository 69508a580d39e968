import type { Graph, GraphNode } from './types.js';

/**
 * Keeps a value for each node of a graph, by its index. After a rewording only those of the nodes that it touched are
 * worked out again, so a value may depend on the graph's shape, its node, and that node's links, and on nothing else.
 */
export class PerNode<T> {
  readonly #kept = new WeakMap<readonly GraphNode[], { seen: number; values: T[] }>();

  of({ nodes, rewordings }: Graph, make: (node: GraphNode) => T): readonly T[] {
    const known = this.#kept.get(nodes);
    if (known && known.seen >= rewordings.length) return known.values;
    const values = known ? known.values.slice() : nodes.map((node) => make(node));
    for (const node of known ? new Set(rewordings.slice(known.seen).flat()) : []) values[node.index] = make(node);
    this.#kept.set(nodes, { seen: rewordings.length, values });
    return values;
  }

  /** Works the values out ahead, through `each`, which may let other work run in between. */
  async prepare({ nodes, rewordings }: Graph, make: (node: GraphNode) => T, each: Each): Promise<void> {
    if (this.#kept.has(nodes)) return;
    const values: T[] = [];
    await each(nodes, (node) => values.push(make(node)));
    if (!this.#kept.has(nodes)) this.#kept.set(nodes, { seen: rewordings.length, values });
  }
}

export type Each = <T>(items: readonly T[], work: (item: T) => void) => Promise<void>;
