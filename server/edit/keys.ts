import { digest } from '../files/digest.js';
import { outermost } from '../graph/nodes.js';
import type { GraphNode } from '../graph/types.js';
import type { Project } from '../project/types.js';
import { draftOf } from './draft.js';
import { Conflict } from './refusal.js';

export const digestOf = (draft: unknown): string => digest(JSON.stringify(draft)).slice(0, 22);

/** Changes whenever what the node itself says does. */
export const revisionOf = (node: GraphNode): string => digestOf([node.type, draftOf(node)]);

/** Names a node across loads: by its ID, or else by its place. */
export const keyOf = (node: GraphNode): string => `${outermost(node.document).path}#${node.anchor}`;

/** The node with this key. With a revision, a Conflict is thrown unless it still has that. */
export function nodeAt({ graph }: Project, key: string, revision?: string): GraphNode {
  const anonymous = ({ uid, mid }: GraphNode) => uid === undefined && mid === undefined;
  const isThere = (node: GraphNode) => key.endsWith(node.anchor) && keyOf(node) === key;
  const likely = graph.targets.get(key.slice(key.lastIndexOf('#') + 1))?.node;
  const placed = likely && isThere(likely) ? likely : graph.nodes.find(isThere);
  // A node with an ID may have moved to another document, and the anchor of one without may have passed to a neighbour.
  const named =
    placed ?? [...key.matchAll(/#/g)].map(({ index }) => graph.targets.get(key.slice(index + 1))?.node).find(Boolean);
  if (named && (revision === undefined || revisionOf(named) === revision)) return named;
  const shifted =
    revision !== undefined && (!named || anonymous(named))
      ? graph.nodes.find(
          (node) =>
            anonymous(node) && key.startsWith(`${outermost(node.document).path}#`) && revisionOf(node) === revision,
        )
      : undefined;
  if (shifted) return shifted;
  throw new Conflict(named);
}
