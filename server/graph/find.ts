import { UserError } from '../model/diagnostic.js';
import { didYouMean } from '../model/suggest.js';
import { idOf } from './nodes.js';
import type { Graph, GraphDocument, GraphNode } from './types.js';

const SHORTEST_PREFIX = 6;

/** The node that someone means by a UID, a MID, the first digits of a MID, or the name of its function. */
export function findNode({ targets, nodes }: Graph, id: string): GraphNode | UserError {
  const exact = targets.get(id)?.node;
  if (exact) return exact;
  const found = nodes.filter(
    ({ mid, comment }) => comment?.item?.name === id || (id.length >= SHORTEST_PREFIX && mid?.startsWith(id)),
  );
  if (found.length === 1) return found[0] as GraphNode;
  if (found.length)
    return new UserError(`${id} could mean any of: ${found.map((node) => idOf(node) ?? node.title).join(', ')}.`);
  const names = [...targets.keys(), ...nodes.flatMap(({ comment }) => comment?.item?.name ?? [])];
  const advice = didYouMean(id, names) ?? "Give a UID, a MID or its first digits, or a requirement's function.";
  return new UserError(`No node has the ID ${id}. ${advice}`);
}

export const findDocument = ({ documents }: Graph, path: string | undefined): GraphDocument | undefined =>
  documents.find((document) => document.path === path);

/** A project's document that a request or an earlier step has named. Throws a UserError if it has gone. */
export function documentAt({ graph }: { graph: Graph }, path: string): GraphDocument {
  const document = findDocument(graph, path);
  if (!document) throw new UserError(`The project has no document ${path}. It may have been renamed or deleted.`);
  return document;
}
