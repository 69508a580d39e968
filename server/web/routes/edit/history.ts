import type { FastifyInstance } from 'fastify';
import { recentChanges } from '../../../pages/forms/recent.js';
import { versionAfterChange } from '../../changes.js';
import { sendView } from '../../plugins/views.js';
import { objectOf, TEXT, textParameters } from '../schemas.js';
import type { Outcome } from './outcome.js';

/** The recent changes, and undoing one of them. */
export function historyRoutes(app: FastifyInstance): void {
  app.get('/history', { schema: { querystring: textParameters([]) } }, (_, reply) =>
    sendView(reply, recentChanges(app.editor.history)),
  );

  const body = objectOf({ id: TEXT });
  app.post<{ Body: { id: string } }>('/undo', { schema: { body } }, async (request): Promise<Outcome> => {
    const { body } = request;
    const label = app.editor.history.find(({ id }) => id === body.id)?.label;
    await app.changes.undo(request, body.id);
    return { id: undefined, message: `Undone: ${label}`, version: await versionAfterChange(app) };
  });
}
