import { outermost, visibleFields } from '../../graph/nodes.js';
import type { GraphNode } from '../../graph/types.js';
import { type Field, findField } from '../../model/document.js';

/** Whether the view in force hides every node of this one's type. */
export function isHidden({ document, type }: GraphNode): boolean {
  const view = document.view ?? outermost(document).view;
  return view?.hiddenTypes.includes(type) ?? false;
}

/** What a view leaves out is also kept out of excerpts and of the data that a static site searches. */
export const fieldsInView = (node: GraphNode): Field[] => (isHidden(node) ? [] : visibleFields(node));

/** Whether the view in force leaves out a field that the node has. */
export const isLeftOut = (node: GraphNode, name: string): boolean =>
  findField(node.fields, name) !== undefined && findField(fieldsInView(node), name) === undefined;
