import type { IncomingMessage } from 'node:http';
import type { FastifyInstance } from 'fastify';
import { HttpError } from '../http-error.js';

/** Routes are written as if at the root. Only links in pages and redirects need `base`. */
export const withoutBase =
  (base: string) =>
  ({ url = '/' }: IncomingMessage): string =>
    url.startsWith(base) ? url.slice(base.length - 1) : url;

/** Nothing but the health check answers outside the sub-path, so a proxy that cuts it off is noticed at once. */
export function subPath(app: FastifyInstance): void {
  const { base } = app.hosting;
  if (base === '/') return;
  app.addHook('onRequest', async ({ originalUrl, routeOptions }, reply) => {
    if (originalUrl.startsWith(base) || routeOptions.url === '/healthz') return undefined;
    const rest = originalUrl.slice(base.length - 1);
    if (originalUrl.startsWith(base.slice(0, -1)) && /^(?:$|\?)/.test(rest)) return reply.redirect(base + rest);
    throw new HttpError(404, `This server is under ${base}. A proxy before it must pass paths on unchanged.`);
  });
}
