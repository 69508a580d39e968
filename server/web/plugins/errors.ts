import type { FastifyError, FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { UserError } from '../../model/diagnostic.js';
import { notFoundView } from '../../pages/screens/not-found.js';
import { sendView } from './views.js';

/** Answers in plain text, so that nothing from the request can be taken for HTML. */
export function sendError(error: FastifyError, request: FastifyRequest, reply: FastifyReply): void {
  const status = error instanceof UserError ? 400 : (error.statusCode ?? 500);
  if (status >= 500) process.stderr.write(`${request.method} ${request.url}: ${error.stack}\n`);
  reply
    .code(status)
    .header('x-content-type-options', 'nosniff')
    .type('text/plain; charset=utf-8')
    .send(
      `${status >= 500 ? "Plumbline failed to make this page. The server's output has the details." : error.message}\n`,
    );
}

export function errors(app: FastifyInstance): void {
  app.setErrorHandler(sendError);
  app.setNotFoundHandler((_, reply) => {
    const { site, version } = app.workspace.current;
    const { template, data } = notFoundView(site);
    return sendView(reply.code(404), { template, data: { ...data, version } });
  });
}
