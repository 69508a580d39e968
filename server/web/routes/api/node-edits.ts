import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import {
  blankDraft,
  deleteNode,
  draftOf,
  duplicateNode,
  type Edit,
  insertNode,
  keyOf,
  moveNode,
  type Place,
  type RelationDraft,
  revisionOf,
  updateNode,
} from '../../../edit/index.js';
import { refuse } from '../../../edit/refusal.js';
import type { GraphNode } from '../../../graph/types.js';
import { draftName, nodeName } from '../../../pages/forms/node.js';
import type { Project } from '../../../project/types.js';
import { API } from '../../compilers.js';
import { type PlaceParameters, placeIn } from '../edit/places.js';
import { objectOf, oneOf, TEXT } from '../schemas.js';
import { DELETING, DELETION, type Deleting, lossesOf } from './deletion.js';
import { apply, EDIT, type Editing } from './editing.js';
import { checkMatch, documentNamed, findNode, NODE_ID, nodeNamed, type OfNode, tag } from './lookup.js';
import { FIELD_CHANGES, type FieldChanges, NODE, nodeJson, RELATION_BODY, withFields } from './node-json.js';
import { component, DRY_RUN, listOf, noted, type Operation, operation, shapeOf } from './shapes.js';

const EDITED_NODE = component('EditedNode', { allOf: [NODE, shapeOf({ edit: EDIT })] });

/** An edit that answers with a node as it then is. */
export const nodeEdit = (group: string, own: Omit<Operation, 'gives'>) =>
  operation(group, { gives: EDITED_NODE, tagged: true, ...own, takes: { ...own.takes, ...DRY_RUN } });

type Where = Pick<PlaceParameters, 'document' | 'beside' | 'position'>;

const WHERE = {
  document: noted(TEXT, 'The path of the document, unless `beside` is given'),
  beside: noted(TEXT, 'The ID of a node'),
  position: noted(
    oneOf(['before', 'after', 'inside', 'first']),
    '`inside` is at the end of the node or document, and `first` at its start. By default after a node, or inside a document.',
  ),
};

function placeOf(project: Project, { document, beside, position }: Where, moved?: GraphNode): Place {
  if ((document === undefined) === (beside === undefined)) refuse('Give either `document` or `beside`.');
  const node = beside === undefined ? undefined : nodeNamed(project.graph, beside, 'body');
  if (document !== undefined) documentNamed(project.graph, document, 'body');
  return placeIn(
    project,
    { document, beside: node && keyOf(node), position: position ?? (node ? 'after' : 'inside') },
    moved,
  );
}

/** Edits the node that the address names, as the files have it when its turn comes. */
export function onNode<T>(
  request: FastifyRequest<OfNode & Editing>,
  verb: string,
  make: (edit: Edit, node: GraphNode) => Promise<T>,
) {
  const { params, method, routeOptions, server } = request;
  const served = findNode(server.workspace.current.project.graph, params.id);
  // What replaces or removes the node itself needs an ETag. A move or a further relation overwrites nothing.
  const required = method !== 'POST' && routeOptions.url?.endsWith('/:id') === true;
  async function checked(edit: Edit): Promise<T> {
    const node = nodeNamed(edit.project.graph, params.id);
    checkMatch(request, revisionOf(node), { required });
    return make(edit, node);
  }
  return apply(request, `${verb} ${served ? nodeName(served) : params.id}`, checked, served);
}

export function sendNode(
  reply: FastifyReply,
  { result, project, edit }: Awaited<ReturnType<typeof apply<GraphNode>>>,
  isNew = false,
) {
  const node = nodeJson(project.graph, result);
  const address = `${reply.server.hosting.base}${API.slice(1)}/nodes/${encodeURIComponent(node.id)}`;
  if (isNew && edit.id) reply.code(201).header('location', address);
  tag(reply, node.revision);
  return { ...node, edit };
}

export function nodeEditRoutes(app: FastifyInstance): void {
  type Content = { fields?: FieldChanges; relations?: RelationDraft[] };
  const CONTENT = {
    fields: FIELD_CHANGES,
    relations: noted(listOf(RELATION_BODY), 'All of them, in place of those that it has'),
  };

  const create = nodeEdit('Nodes', {
    id: 'createNode',
    summary: 'Add a node',
    description: 'It gets the next free UID, and a MID where those are in use, unless `fields` names them.',
    body: objectOf({}, { ...WHERE, type: { ...TEXT, default: 'REQUIREMENT' }, ...CONTENT }),
    status: 201,
  });
  app.post<Editing & { Body: Where & Content & { type: string } }>('/nodes', create, async (request, reply) => {
    const { type, fields, relations = [] } = request.body;
    const added = await apply(request, `Added ${draftName(type, { fields: withFields([], fields) })}`, (edit) => {
      const place = placeOf(edit.project, request.body);
      const blank = blankDraft(edit.project, place, type);
      return insertNode(edit, place, type, { fields: withFields(blank.fields, fields), relations });
    });
    return sendNode(reply, added, true);
  });

  const update = nodeEdit('Nodes', {
    id: 'updateNode',
    summary: "Change a node's fields or relations",
    description: 'A new UID or MID is also written into every relation, LINK and source marker that names the old one.',
    params: NODE_ID,
    body: objectOf({}, CONTENT),
    ifMatch: 'required',
  });
  app.patch<OfNode & Editing & { Body: Content }>('/nodes/:id', update, async (request, reply) => {
    const { fields, relations } = request.body;
    const edited = await onNode(request, 'Edited', (edit, node) => {
      const old = draftOf(node);
      return updateNode(edit, node, { fields: withFields(old.fields, fields), relations: relations ?? old.relations });
    });
    return sendNode(reply, edited);
  });

  const remove = operation('Nodes', {
    id: 'deleteNode',
    summary: 'Delete a node',
    params: NODE_ID,
    takes: DELETING,
    ifMatch: 'required',
    gives: DELETION,
  });
  app.delete<OfNode & Deleting>('/nodes/:id', remove, async (request) => {
    const { recursive, removeReferences = false } = request.query;
    const { result, edit } = await onNode(request, 'Deleted', async (edit, node) => {
      const losses = lossesOf(edit.project, node, recursive);
      await deleteNode(edit, node, { removeReferences });
      return losses;
    });
    return { ...result, edit };
  });

  const move = nodeEdit('Nodes', {
    id: 'moveNode',
    summary: 'Move a node, with all inside it',
    params: NODE_ID,
    body: objectOf({}, WHERE),
    ifMatch: 'optional',
  });
  app.post<OfNode & Editing & { Body: Where }>('/nodes/:id/move', move, async (request, reply) =>
    sendNode(
      reply,
      await onNode(request, 'Moved', (edit, node) => moveNode(edit, node, placeOf(edit.project, request.body, node))),
    ),
  );

  const copy = nodeEdit('Nodes', {
    id: 'duplicateNode',
    summary: 'Put a copy with new IDs after a node',
    params: NODE_ID,
    ifMatch: 'optional',
    status: 201,
  });
  app.post<OfNode & Editing>('/nodes/:id/duplicate', copy, async (request, reply) =>
    sendNode(reply, await onNode(request, 'Duplicated', duplicateNode), true),
  );
}
