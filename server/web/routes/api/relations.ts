import type { FastifyInstance } from 'fastify';
import { draftOf, type RelationDraft, updateNode } from '../../../edit/index.js';
import { refuse } from '../../../edit/refusal.js';
import type { Graph, GraphNode, Link } from '../../../graph/types.js';
import type { Relation } from '../../../model/document.js';
import { relationDraft, relationKey } from '../../../model/draft.js';
import { HttpError } from '../../http-error.js';
import { FLAG, SHORT_TEXT, TEXT } from '../schemas.js';
import type { Editing } from './editing.js';
import { apiId, NODE_ID, nodeNamed, type OfNode } from './lookup.js';
import { PLACE, RELATION_BODY, RELATION_DETAILS, RELATION_KEYS, SUSPECT } from './node-json.js';
import { nodeEdit, onNode, sendNode } from './node-reply.js';
import { operation } from './operation.js';
import { PAGING, type Paging, pageOf, pageShape } from './paging.js';
import { component, noted, orNull, shapeOf } from './shapes.js';

const RELATION = component(
  'Relation',
  shapeOf(
    {
      from: noted(TEXT, 'The node that has it'),
      ...RELATION_KEYS,
      to: noted(orNull(TEXT), 'The node that it leads to. Null for File, and for a relation that leads nowhere.'),
      suspect: SUSPECT,
      ...PLACE,
    },
    RELATION_DETAILS,
  ),
);

type Written = { node: GraphNode; relation: Relation; link: Link | undefined; to: GraphNode | undefined };

/** Every relation as it is written, so that one which leads nowhere is listed too. */
function relationsOf(graph: Graph, nodes: readonly GraphNode[]): Written[] {
  const links = new Map(graph.links.map((link) => [link.relation, link]));
  return nodes.flatMap((node) =>
    node.relations.map((relation) => {
      const link = links.get(relation);
      // Where both ends have the relation, the graph has one link for the two.
      const named = relation.type === 'File' ? undefined : graph.targets.get(relation.value.trim())?.node;
      return { node, relation, link, to: link ? (relation.type === 'Parent' ? link.parent : link.child) : named };
    }),
  );
}

export function relationRoutes(app: FastifyInstance): void {
  const list = operation('Relations', {
    id: 'listRelations',
    summary: 'The relations, as they are written',
    takes: {
      from: SHORT_TEXT,
      to: SHORT_TEXT,
      type: RELATION_KEYS.type,
      role: SHORT_TEXT,
      broken: noted(FLAG, 'Whether it is a Parent or Child relation that leads nowhere'),
      ...PAGING,
    },
    looksUp: true,
    gives: pageShape(RELATION),
  });
  type Filters = { from?: string; to?: string; type?: string; role?: string; broken?: boolean };
  app.get<{ Querystring: Filters & Paging }>('/relations', list, async (request) => {
    const { current } = app.workspace;
    const { graph } = current.project;
    const { type, role, broken } = request.query;
    const [from, target] = [request.query.from, request.query.to].map((id) =>
      id === undefined ? undefined : nodeNamed(graph, id),
    );
    const kept = relationsOf(graph, from ? [from] : graph.nodes).filter(
      ({ relation, to }) =>
        (!target || to === target) &&
        (!type || relation.type === type) &&
        (role === undefined || (relation.role ?? '') === role) &&
        (broken === undefined || broken === (relation.type !== 'File' && !to)),
    );
    return pageOf(request, current, kept, ({ node, relation, link, to }) => ({
      from: apiId(graph, node),
      ...relationDraft(relation),
      to: to ? apiId(graph, to) : null,
      suspect: link?.suspect ?? null,
      path: relation.path ?? node.at.path,
      line: relation.span.line,
    }));
  });

  const add = nodeEdit('Relations', {
    id: 'addRelation',
    summary: 'Give a node a relation, unless it has it',
    params: NODE_ID,
    body: RELATION_BODY,
    ifMatch: 'optional',
  });
  app.post<OfNode & Editing & { Body: RelationDraft }>('/nodes/:id/relations', add, async (request, reply) => {
    const intent = onNode(request, 'Added a relation to', async (edit, node) => {
      const { fields, relations } = draftOf(node);
      if (relations.map(relationKey).includes(relationKey(request.body))) return node;
      return updateNode(edit, node, { fields, relations: [...relations, request.body] });
    });
    return sendNode(request, reply, intent);
  });

  const remove = nodeEdit('Relations', {
    id: 'removeRelation',
    summary: 'Take one relation from a node',
    description: 'The parameters must single out one of the relations that are written in this node.',
    params: NODE_ID,
    needs: RELATION_KEYS,
    takes: { role: noted(SHORT_TEXT, 'Empty for one with no role'), function: SHORT_TEXT, class: SHORT_TEXT },
    ifMatch: 'optional',
  });
  type Removal = { Querystring: Pick<RelationDraft, 'type' | 'value' | 'role' | 'function' | 'class'> };
  app.delete<OfNode & Editing & Removal>('/nodes/:id/relations', remove, async (request, reply) => {
    const { query } = request;
    const keys = (['type', 'value', 'role', 'function', 'class'] as const).filter((key) => query[key] !== undefined);
    const intent = onNode(request, 'Removed a relation from', (edit, node) => {
      const { fields, relations } = draftOf(node);
      const others = relations.filter((relation) => keys.some((key) => (relation[key] ?? '') !== query[key]));
      if (others.length === relations.length) throw new HttpError(404, 'This node has no such relation written in it.');
      if (others.length < relations.length - 1)
        refuse("Several relations match. Name the role, function or class, or PATCH the node's whole list.");
      return updateNode(edit, node, { fields, relations: others });
    });
    return sendNode(request, reply, intent);
  });
}
