import type { FastifyInstance } from 'fastify';
import { addImage, MAX_IMAGE_BYTES } from '../../../edit/index.js';
import { documentAt } from '../../../graph/find.js';
import { UserError } from '../../../model/diagnostic.js';
import { MARKUPS, type Markup } from '../../../model/markup.js';
import { draftImage, previewHtml } from '../../../pages/forms/preview.js';
import { SUGGESTION_KINDS, type SuggestionKind, suggestionsView } from '../../../pages/forms/suggestions.js';
import { versionAfterChange } from '../../changes.js';
import { HttpError } from '../../http-error.js';
import { FILE_POLICY } from '../../plugins/security.js';
import { sendView } from '../../plugins/views.js';
import { objectOf, oneOf, SHORT_TEXT, TEXT, textParameters } from '../schemas.js';

const tooLarge = (): Error => new HttpError(413, `An image may have at most ${MAX_IMAGE_BYTES / 2 ** 20} MB.`);

/** What helps while a text is written: the preview, completion, and images. */
export function writingRoutes(app: FastifyInstance): void {
  type Preview = { Body: { document: string; markup: Markup; text: string } };
  const body = objectOf({ document: TEXT, markup: oneOf(MARKUPS), text: TEXT });
  app.post<Preview>('/preview', { schema: { body } }, async ({ body, site }, reply) => {
    const { project } = site;
    const html = previewHtml(site, documentAt(project, body.document), body.markup, body.text);
    return reply.type('text/html; charset=utf-8').send(html);
  });

  type Suggestions = { Querystring: { document: string; kind: SuggestionKind; q: string; of?: string } };
  const querystring = objectOf(
    { document: SHORT_TEXT, kind: oneOf(SUGGESTION_KINDS), q: SHORT_TEXT },
    { of: SHORT_TEXT },
  );
  app.get<Suggestions>('/suggestions', { schema: { querystring } }, ({ query }, reply) => {
    const { project } = app.workspace.current;
    const asked = { project, document: documentAt(project, query.document), of: query.of ?? '' };
    return sendView(reply, suggestionsView(query.kind, query.q, asked));
  });

  const shown = { querystring: textParameters(['document', 'path'], ['document', 'path']) };
  app.get<{ Querystring: { document: string; path: string } }>(
    '/image',
    { schema: shown },
    ({ query, site }, reply) => {
      const { project } = site;
      const image = draftImage(site, documentAt(project, query.document), query.path);
      if (!image) return reply.callNotFound();
      return reply.header('content-security-policy', FILE_POLICY).type(image.type).send(image.bytes);
    },
  );

  const upload = { querystring: textParameters(['document'], ['document']) };
  app.post<{ Querystring: { document: string } }>('/image', { schema: upload }, async (request) => {
    const file = await request.file({ throwFileSizeLimit: false });
    if (!file) throw new UserError('No image was sent.');
    const bytes = await file.toBuffer();
    if (file.file.truncated) throw tooLarge();
    const { result } = await app.changes.save(request, `Added the image ${file.filename}`, (edit) =>
      addImage(edit, documentAt(edit.project, request.query.document), file.filename, bytes),
    );
    await versionAfterChange(app);
    return result;
  });
}
