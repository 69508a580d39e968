import type { FastifyInstance } from 'fastify';
import { outermost } from '../../graph/nodes.js';
import type { GraphNode } from '../../graph/types.js';
import { createPage } from '../../pages/page.js';
import { listingOf } from '../../pages/parts/listing.js';
import { nodeView } from '../../pages/parts/node.js';
import { changesView } from '../../pages/screens/drift.js';
import type { Site } from '../../pages/site.js';
import { sendView } from '../plugins/views.js';
import { textParameters } from './schemas.js';

/** A node by its ID or by its address. */
export const findNode = ({ project: { graph }, addresses }: Site, key: string): GraphNode | undefined =>
  graph.targets.get(key)?.node ?? graph.nodes.find((node) => addresses.node(node) === key);

type Route = { Querystring: { node: string; parent?: string } };

/** The parts of pages that are about one node. */
export async function nodeRoutes(app: FastifyInstance): Promise<void> {
  const schema = { querystring: textParameters(['node'], ['node']) };

  app.get<Route>('/_parts/node', { schema }, async ({ query, site }, reply) => {
    const node = findNode(site, query.node);
    if (!node) return reply.callNotFound();
    const page = createPage(site, site.addresses.document(outermost(node.document)));
    return sendView(reply, { template: '/partials/node', data: { node: nodeView(page, node) } });
  });

  app.get<Route>('/_parts/code', { schema }, async ({ query, site }, reply) => {
    const node = findNode(site, query.node);
    const listing = node && listingOf(site, node);
    return listing ? sendView(reply, { template: '/partials/listing', data: listing }) : reply.callNotFound();
  });

  const ends = { querystring: textParameters(['node', 'parent'], ['node']) };
  app.get<Route>('/_parts/changes', { schema: ends }, async ({ query, site }, reply) => {
    const node = findNode(site, query.node);
    const parent = query.parent === undefined ? undefined : findNode(site, query.parent);
    const link = node?.parents.find((candidate) => candidate.parent === parent && candidate.suspect);
    const stated = node?.models?.find((candidate) => candidate.parent.lockName === query.parent && candidate.suspect);
    const subject = query.parent === undefined ? node : (link ?? stated);
    return subject ? sendView(reply, await changesView(site.project, subject)) : reply.callNotFound();
  });
}
