import type { FastifyInstance } from 'fastify';
import { ANSWERS, answer, type Question } from '../../pages/answers/index.js';
import type { Parameters } from '../../pages/answers/labels.js';
import { sendView } from '../plugins/views.js';
import { textParameters } from './schemas.js';

/** Search results, previews and the like, as parts of a page. */
export async function answerRoutes(app: FastifyInstance): Promise<void> {
  for (const question of Object.keys(ANSWERS) as Question[]) {
    const schema = { querystring: textParameters(ANSWERS[question].parameters) };
    app.get<{ Querystring: Parameters }>(`/_parts/${question}`, { schema }, async ({ query, site }, reply) =>
      sendView(reply, await answer(app.workspace.current.library(), question, query, site.base)),
    );
  }
}
