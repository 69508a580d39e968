import type { FastifyInstance } from 'fastify';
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
  updateNode,
} from '../../../edit/index.js';
import { refuse } from '../../../edit/refusal.js';
import type { GraphNode } from '../../../graph/types.js';
import { draftName } from '../../../pages/forms/node.js';
import type { Project } from '../../../project/types.js';
import { type PlaceParameters, placeIn } from '../edit/places.js';
import { objectOf, oneOf, TEXT } from '../schemas.js';
import { DELETING, DELETION, type Deleting, lossesOf } from './deletion.js';
import { apply, type Editing } from './editing.js';
import { documentNamed, NODE_ID, nodeNamed, type OfNode } from './lookup.js';
import { FIELD_CHANGES, type FieldChanges, RELATION_BODY, withFields } from './node-json.js';
import { nodeEdit, onNode, sendNode } from './node-reply.js';
import { operation } from './operation.js';
import { listOf, noted } from './shapes.js';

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
    const label = `Added ${draftName(type, { fields: withFields([], fields) })}`;
    function make(edit: Edit) {
      const place = placeOf(edit.project, request.body);
      const blank = blankDraft(edit.project, place, type);
      return insertNode(edit, place, type, { fields: withFields(blank.fields, fields), relations });
    }
    return sendNode(request, reply, { label, make }, { isNew: true });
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
    function make(edit: Edit, node: GraphNode) {
      const old = draftOf(node);
      return updateNode(edit, node, { fields: withFields(old.fields, fields), relations: relations ?? old.relations });
    }
    return sendNode(request, reply, onNode(request, 'Edited', make, { needsMatch: true }));
  });

  const deletion = operation('Nodes', {
    id: 'deleteNode',
    summary: 'Delete a node',
    params: NODE_ID,
    takes: DELETING,
    ifMatch: 'required',
    gives: DELETION,
  });
  app.delete<OfNode & Deleting>('/nodes/:id', deletion, async (request) => {
    const { recursive, removeReferences = false } = request.query;
    async function remove(edit: Edit, node: GraphNode) {
      const losses = lossesOf(edit.project, node, recursive);
      await deleteNode(edit, node, { removeReferences });
      return losses;
    }
    const { label, make, about } = onNode(request, 'Deleted', remove, { needsMatch: true });
    const { result, edit } = await apply(request, label, make, about);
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
      request,
      reply,
      onNode(request, 'Moved', (edit, node) => moveNode(edit, node, placeOf(edit.project, request.body, node))),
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
    sendNode(request, reply, onNode(request, 'Duplicated', duplicateNode), { isNew: true }),
  );
}
