import type { FastifyInstance, FastifyReply } from 'fastify';
import {
  createDocument,
  deleteDocument,
  digestOf,
  type FieldDraft,
  renameDocument,
  SETTING_CHOICES,
  settingsOf,
  updateSettings,
} from '../../../edit/index.js';
import type { Graph, GraphDocument } from '../../../graph/types.js';
import { FLAG, objectOf, TEXT } from '../schemas.js';
import { DELETING, DELETION, type Deleting, lossesOf } from './deletion.js';
import { apply, created, EDIT, type Editing } from './editing.js';
import { apiId, checkMatch, DOCUMENT_PATH, documentNamed, type OfDocument, tag } from './lookup.js';
import { DRY_RUN, type Operation, operation } from './operation.js';
import { PAGING, type Paging, pageOf, pageShape } from './paging.js';
import { component, listOf, noted, orNull, shapeOf } from './shapes.js';

const TABLE = { type: 'object', additionalProperties: TEXT };
const ENTRY = { name: TEXT, value: TEXT };

const DOCUMENT = component(
  'Document',
  shapeOf({
    path: TEXT,
    title: TEXT,
    uid: orNull(TEXT),
    markup: TEXT,
    written: noted(FLAG, 'False for the document that is made for requirements with no sidecar'),
    includedIn: orNull(TEXT),
    revision: noted(TEXT, 'Its ETag, without the quotes. It covers the header, the options and the metadata.'),
    header: TABLE,
    options: TABLE,
    metadata: listOf(shapeOf(ENTRY)),
    nodes: noted(listOf(TEXT), 'The nodes at its top level'),
  }),
);
const EDITED_DOCUMENT = component('EditedDocument', { allOf: [DOCUMENT, shapeOf({ edit: EDIT })] });

const revisionOf = (document: GraphDocument): string => digestOf(settingsOf(document));

const documentJson = (graph: Graph, document: GraphDocument) => ({
  path: document.path,
  title: document.title,
  uid: document.uid ?? null,
  markup: document.markup,
  written: document.written !== undefined,
  includedIn: document.includedAs?.document.path ?? null,
  revision: revisionOf(document),
  ...settingsOf(document),
  nodes: document.nodes.map((node) => apiId(graph, node)),
});

function sendDocument(
  reply: FastifyReply,
  { result, project, edit }: Awaited<ReturnType<typeof apply<GraphDocument>>>,
) {
  tag(reply, revisionOf(result));
  return { ...documentJson(project.graph, result), edit };
}

const documentEdit = (own: Omit<Operation, 'gives'>) =>
  operation('Documents', { gives: EDITED_DOCUMENT, tagged: true, takes: DRY_RUN, ...own });

type Table = Record<string, string | null>;

const changesTo = (known: (typeof SETTING_CHOICES)['header']) =>
  objectOf(
    {},
    Object.fromEntries(
      Object.entries(known).map(([name, choices]) => [
        name,
        noted(orNull(TEXT), choices?.join(', ') ?? 'Any one line'),
      ]),
    ),
  );

const changed = (old: Record<string, string>, changes: Table = {}): Record<string, string> => ({
  ...old,
  ...Object.fromEntries(Object.entries(changes).map(([name, value]) => [name, value ?? ''])),
});

export function documentRoutes(app: FastifyInstance): void {
  const list = operation('Documents', {
    id: 'listDocuments',
    summary: 'The documents, included ones too',
    takes: PAGING,
    gives: pageShape(DOCUMENT),
  });
  app.get<{ Querystring: Paging }>('/documents', list, async (request) => {
    const { current } = app.workspace;
    const { graph } = current.project;
    return pageOf(request, current, graph.documents, (document) => documentJson(graph, document));
  });

  const one = operation('Documents', {
    id: 'getDocument',
    summary: 'A document',
    params: DOCUMENT_PATH,
    gives: DOCUMENT,
    tagged: true,
  });
  app.get<OfDocument>('/documents/:path', one, async ({ params }, reply) => {
    const { graph } = app.workspace.current.project;
    const document = documentNamed(graph, params.path);
    tag(reply, revisionOf(document));
    return documentJson(graph, document);
  });

  const create = documentEdit({
    id: 'createDocument',
    summary: 'Make an empty document',
    body: objectOf(
      { path: TEXT, title: TEXT },
      { grammarOf: noted(TEXT, 'The path of a document whose grammar it gets') },
    ),
    status: 201,
  });
  app.post<Editing & { Body: { path: string; title: string; grammarOf?: string } }>(
    '/documents',
    create,
    async (request, reply) => {
      const { path, title, grammarOf: model } = request.body;
      const made = await apply(request, `Created “${title.trim()}”`, (edit) => {
        const grammarOf = model === undefined ? undefined : documentNamed(edit.project.graph, model, 'body');
        return createDocument(edit, { path, title, grammarOf });
      });
      if (made.edit.id) created(reply, 'documents', made.result.path);
      return sendDocument(reply, made);
    },
  );

  const update = documentEdit({
    id: 'updateDocument',
    summary: "Change a document's header, options or metadata",
    description: 'Only the keys named in `header` and `options` are changed, and null removes one.',
    params: DOCUMENT_PATH,
    body: objectOf(
      {},
      {
        header: changesTo(SETTING_CHOICES.header),
        options: changesTo(SETTING_CHOICES.options),
        metadata: noted(listOf(objectOf(ENTRY)), 'All of it, in place of what it has'),
      },
    ),
    ifMatch: 'required',
  });
  type Settings = { Body: { header?: Table; options?: Table; metadata?: FieldDraft[] } };
  app.patch<OfDocument & Editing & Settings>('/documents/:path', update, async (request, reply) => {
    const { params, body } = request;
    const edited = await apply(request, `Changed the settings of ${params.path}`, (edit) => {
      const document = documentNamed(edit.project.graph, params.path);
      checkMatch(request, revisionOf(document));
      const { header, options, metadata } = settingsOf(document);
      return updateSettings(edit, document, {
        header: changed(header, body.header),
        options: changed(options, body.options),
        metadata: body.metadata ?? metadata,
      });
    });
    return sendDocument(reply, edited);
  });

  const rename = documentEdit({
    id: 'renameDocument',
    summary: 'Give a document another path',
    params: DOCUMENT_PATH,
    body: objectOf({ path: TEXT }),
  });
  app.post<OfDocument & Editing & { Body: { path: string } }>(
    '/documents/:path/rename',
    rename,
    async (request, reply) => {
      const { params, body } = request;
      const renamed = await apply(request, `Renamed ${params.path} to ${body.path}`, (edit) =>
        renameDocument(edit, documentNamed(edit.project.graph, params.path), body.path),
      );
      return sendDocument(reply, renamed);
    },
  );

  const remove = operation('Documents', {
    id: 'deleteDocument',
    summary: 'Delete a document',
    params: DOCUMENT_PATH,
    takes: DELETING,
    ifMatch: 'required',
    gives: DELETION,
  });
  app.delete<OfDocument & Deleting>('/documents/:path', remove, async (request) => {
    const { params, query } = request;
    const { result, edit } = await apply(request, `Deleted ${params.path}`, async (edit) => {
      const document = documentNamed(edit.project.graph, params.path);
      checkMatch(request, revisionOf(document));
      const losses = lossesOf(edit.project, document, query.recursive);
      await deleteDocument(edit, document, { removeReferences: query.removeReferences ?? false });
      return losses;
    });
    return { ...result, edit };
  });
}
