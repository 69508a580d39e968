import { idOf, shortId, textLocation } from '../graph/nodes.js';
import type { GraphNode } from '../graph/types.js';
import { describeLocation } from '../model/span.js';
import { oneLine } from './output.js';

/** A node in a listing: where it is, its ID and its title. */
export const nodeLine = (node: GraphNode): string =>
  oneLine(
    [`${describeLocation(textLocation(node))}:`, shortId(idOf(node) ?? node.type), node.title]
      .filter(Boolean)
      .join(' '),
  );

/** A node in a command's JSON. */
export function nodeSummary(node: GraphNode) {
  const { path, line } = textLocation(node);
  return {
    id: idOf(node) ?? null,
    uid: node.uid ?? null,
    mid: node.mid ?? null,
    type: node.type,
    title: node.title ?? null,
    path,
    line,
  };
}
