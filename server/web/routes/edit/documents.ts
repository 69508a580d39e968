import { posix } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { createDocument, deleteDocument, renameDocument } from '../../../edit/index.js';
import { documentAt } from '../../../graph/find.js';
import type { GraphDocument } from '../../../graph/types.js';
import { UserError } from '../../../model/diagnostic.js';
import { deleteDocumentForm, doomedDigest } from '../../../pages/forms/deletion.js';
import { newDocumentForm, renameDocumentForm, settingsForm } from '../../../pages/forms/document.js';
import { grammarForm } from '../../../pages/forms/grammar.js';
import { documentMenu } from '../../../pages/forms/menus.js';
import type { View } from '../../../pages/page.js';
import type { Site } from '../../../pages/site.js';
import { sendView } from '../../plugins/views.js';
import { FLAG, objectOf, TEXT, textParameters } from '../schemas.js';
import { change } from './outcome.js';
import { CHANGED_SINCE_ASKED } from './structure.js';

const VIEWS: Record<string, (site: Site, document: GraphDocument) => View> = {
  '/document-menu': (_, document) => documentMenu(document),
  '/rename-document': (_, document) => renameDocumentForm(document),
  '/delete-document': deleteDocumentForm,
  '/settings': (_, document) => settingsForm(document),
  '/grammar': grammarForm,
};

const slug = (title: string): string =>
  title
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}_]+/gu)
    ?.join('-') ?? 'document';

/** What was typed may be only a folder. */
const pathFor = (typed: string, name: string): string => typed.trim().replace(/(?<=^|[\\/])$/, () => name);

/** Creating, renaming and deleting documents, and the forms that are about one. */
export function documentRoutes(app: FastifyInstance): void {
  const querystring = textParameters(['document'], ['document']);
  for (const [path, view] of Object.entries(VIEWS)) {
    app.get<{ Querystring: { document: string } }>(path, { schema: { querystring } }, ({ query, site }, reply) => {
      const { project } = site;
      return sendView(reply, view(site, documentAt(project, query.document)));
    });
  }

  app.get('/new-document', { schema: { querystring: textParameters([]) } }, ({ site }, reply) =>
    sendView(reply, newDocumentForm(site)),
  );

  type Creation = { Body: { title: string; path: string; grammarOf?: string } };
  const creation = objectOf({ title: TEXT, path: TEXT }, { grammarOf: TEXT });
  app.post<Creation>('/new-document', { schema: { body: creation } }, async (request) => {
    const { body } = request;
    const title = body.title.trim();
    const wanted = pathFor(body.path, slug(title));
    return change(request, `Created “${title}”`, async (edit) => {
      const grammarOf = body.grammarOf ? documentAt(edit.project, body.grammarOf) : undefined;
      const { path } = await createDocument(edit, { path: wanted, title, grammarOf });
      return { document: path, leave: true };
    });
  });

  type Renaming = { Body: { document: string; path: string } };
  const renaming = objectOf({ document: TEXT, path: TEXT });
  app.post<Renaming>('/rename-document', { schema: { body: renaming } }, async (request) => {
    const { body } = request;
    const wanted = pathFor(body.path, posix.basename(body.document));
    return change(request, `Renamed ${body.document} to ${wanted}`, async (edit) => {
      const { path } = await renameDocument(edit, documentAt(edit.project, body.document), wanted);
      return { document: path, leave: true };
    });
  });

  type Deletion = { Body: { document: string; seen: string; removeReferences?: boolean } };
  const deletion = objectOf({ document: TEXT, seen: TEXT }, { removeReferences: FLAG });
  app.post<Deletion>('/delete-document', { schema: { body: deletion } }, async (request) => {
    const { body } = request;
    return change(request, `Deleted ${body.document}`, async (edit) => {
      const document = documentAt(edit.project, body.document);
      if (doomedDigest(edit.project, document.nodes) !== body.seen) throw new UserError(CHANGED_SINCE_ASKED);
      await deleteDocument(edit, document, { removeReferences: body.removeReferences ?? false });
      return { home: true, leave: true };
    });
  });
}
