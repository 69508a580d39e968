import { sha256 } from '../../files/digest.js';
import { idOf } from '../../graph/nodes.js';
import type { Graph, GraphNode } from '../../graph/types.js';
import { onceEach } from '../../model/once.js';
import { idNames } from '../import/names.js';
import { joinedText } from '../import/text.js';

/**
 * A key for each node with no ID, by which it is known when it comes back. It is made from the node's text rather than
 * its place, which would name another node after an insertion.
 */
export const nodeKeys = onceEach((graph: Graph): Map<GraphNode, string> => {
  const names = idNames();
  const keyOf = ({ document, type, title, fields }: GraphNode) =>
    names.take(`key-${sha256(JSON.stringify([document.path, type, title, joinedText(fields)])).slice(0, 12)}`);
  return new Map(graph.nodes.filter((node) => !idOf(node)).map((node) => [node, keyOf(node)]));
});
