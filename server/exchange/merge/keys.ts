import { createHash } from 'node:crypto';
import { idOf } from '../../graph/nodes.js';
import type { Graph, GraphNode } from '../../graph/types.js';
import { idNames } from '../import/names.js';
import { joinedText } from '../import/text.js';

const known = new WeakMap<Graph, Map<GraphNode, string>>();

/**
 * A key for each node with no ID, by which it is known when it comes back. It is made from the node's text rather than
 * its place, which would name another node after an insertion.
 */
export function nodeKeys(graph: Graph): Map<GraphNode, string> {
  const names = idNames();
  const keyOf = ({ document, type, title, fields }: GraphNode) => {
    const hash = createHash('sha256').update(JSON.stringify([document.path, type, title, joinedText(fields)]));
    return names.take(`key-${hash.digest('hex').slice(0, 12)}`);
  };
  const keys =
    known.get(graph) ?? new Map(graph.nodes.filter((node) => !idOf(node)).map((node) => [node, keyOf(node)]));
  known.set(graph, keys);
  return keys;
}
