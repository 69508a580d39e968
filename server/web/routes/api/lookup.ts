import type { FastifyReply, FastifyRequest } from 'fastify';
import { keyOf } from '../../../edit/index.js';
import type { Graph, GraphDocument, GraphNode } from '../../../graph/types.js';
import { UserError } from '../../../model/diagnostic.js';
import { didYouMean } from '../../../model/suggest.js';
import { HttpError } from '../../http-error.js';
import { SHORT_TEXT } from '../schemas.js';
import { noted } from './shapes.js';

export const NODE_ID = { id: noted(SHORT_TEXT, 'A UID or a MID, or the `id` that the API gives a node with neither') };
export const DOCUMENT_PATH = { path: noted(SHORT_TEXT, "From the project's root, with each / written as %2F") };

export type OfNode = { Params: { id: string } };
export type OfDocument = { Params: { path: string } };

/** Names this node and no other. One with no ID of its own goes by its place. */
export const apiId = ({ targets }: Graph, node: GraphNode): string =>
  [node.uid, node.mid].find((id) => id !== undefined && targets.get(id)?.node === node) ?? keyOf(node);

export function findNode({ targets, nodes }: Graph, id: string): GraphNode | undefined {
  const named = targets.get(id)?.node;
  // An anchor in a text is a target too, and is no name for the node around it.
  if (named?.uid === id || named?.mid === id) return named;
  return id.includes('#') ? nodes.find((node) => id.endsWith(node.anchor) && keyOf(node) === id) : undefined;
}

/** What an address names is not found, while what a body names makes the edit invalid. */
type NamedIn = 'address' | 'body';

function missing(where: NamedIn, message: string, name: string, known: string[]): never {
  const whole = `${message} ${didYouMean(name, known) ?? ''}`.trim();
  throw where === 'address' ? new HttpError(404, whole) : new UserError(whole);
}

export function nodeNamed(graph: Graph, id: string, where: NamedIn = 'address'): GraphNode {
  const node = findNode(graph, id);
  if (node) return node;
  const ids = graph.nodes.flatMap(({ uid }) => (uid === undefined || uid === id ? [] : uid));
  return missing(where, `No node has the ID ${id}.`, id, ids);
}

export function documentNamed({ documents }: Graph, path: string, where: NamedIn = 'address'): GraphDocument {
  const document = documents.find((candidate) => candidate.path === path);
  if (document) return document;
  return missing(
    where,
    `The project has no document ${path}.`,
    path,
    documents.map((each) => each.path),
  );
}

export const tag = (reply: FastifyReply, revision: string): FastifyReply => reply.header('etag', `"${revision}"`);

/** A proxy that compresses a reply marks its ETag as weak, and a shell takes the quotes off. Both still count. */
export function checkMatch({ headers }: FastifyRequest, revision: string, { required = true } = {}): void {
  const given = headers['if-match']?.split(',').map((each) => each.trim().replace(/^W\/|"/g, ''));
  if (!given && required)
    throw new HttpError(428, 'Send the ETag that you last saw as If-Match, or * to change it whatever it says now.');
  if (given && !given.includes('*') && !given.includes(revision))
    throw new HttpError(412, 'It has changed since this ETag was given, so nothing was written. Get it again.');
}
