import type { FastifyError, FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { AccountsUnavailable } from '../../accounts/faults.js';
import { UserError } from '../../model/diagnostic.js';
import { notFoundView } from '../../pages/screens/not-found.js';
import { API } from '../compilers.js';
import { HttpError } from '../http-error.js';
import { signInAddress } from '../reader.js';
import { sendView } from './views.js';

const isForApi = ({ url }: FastifyRequest): boolean => url.startsWith(`${API}/`) || url === API;

/** A browser that opens a page, as against a script of a page or another program. */
const opensPage = ({ headers }: FastifyRequest): boolean =>
  !headers.authorization && (headers.accept?.includes('text/html') ?? false);

/** What the client is told. The rest is for the log, since it may name files of the server's. */
function explain(error: FastifyError, request: FastifyRequest): [status: number, message: string] {
  if (error instanceof AccountsUnavailable) {
    request.log.error(error.message);
    return [503, "The accounts can't be read, so nobody is let in. The server's log has the details."];
  }
  if (error.code?.startsWith('FST_CSRF')) return [403, 'The CSRF token is missing or stale. Load the page again.'];
  const status = error instanceof UserError ? 400 : (error.statusCode ?? 500);
  if (status < 500 || error instanceof HttpError) return [status, error.message];
  request.log.error({ req: request, err: error }, `${request.method} ${request.routeOptions.url} failed`);
  return [status, "Plumbline failed to make this page. The server's output has the details."];
}

/** Answers in plain text or JSON, so that nothing from the request can be taken for HTML. */
export function sendError(error: Error, request: FastifyRequest, reply: FastifyReply): void {
  const [status, message] = explain(error as FastifyError, request);
  reply.code(status).header('x-content-type-options', 'nosniff');
  if (status === 401) reply.header('www-authenticate', 'Bearer');
  if (isForApi(request)) reply.type('application/json').send({ error: message });
  else if (status === 401 && opensPage(request)) reply.redirect(signInAddress(request), 303);
  else reply.type('text/plain; charset=utf-8').send(`${message}\n`);
}

export function errors(app: FastifyInstance): void {
  app.setErrorHandler(sendError);
  app.setNotFoundHandler((request, reply) => {
    if (isForApi(request))
      return sendError(
        new HttpError(404, `The API has no such route. ${API}/openapi.json lists them.`),
        request,
        reply,
      );
    const { template, data } = notFoundView(request.site);
    return sendView(reply.code(404), { template, data: { ...data, version: app.workspace.current.version } });
  });
}
