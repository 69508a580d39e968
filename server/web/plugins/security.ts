import type { FastifyInstance } from 'fastify';

/** Formulas and the tree map place things with style attributes. Mermaid also writes style sheets. */
export const pagePolicy = ({ diagrams }: { diagrams: boolean }): string =>
  [
    "default-src 'none'",
    "script-src 'self'",
    diagrams ? "style-src 'self' 'unsafe-inline'" : "style-src 'self'",
    "style-src-attr 'unsafe-inline'",
    "img-src 'self' data:",
    "font-src 'self' data:",
    "connect-src 'self'",
    "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
  ].join('; ');

/** For a file of the project's, such as an SVG, when it is opened by itself. */
export const FILE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; sandbox";

const LOOPBACK = /^(?:(?:[\w-]+\.)*localhost\.?|127(?:\.\d{1,3}){3}|\[?::1\]?)$/i;

export function security(app: FastifyInstance, host: string): void {
  app.addHook('onRequest', async (request, reply) => {
    reply.headers({
      'content-security-policy': pagePolicy({ diagrams: false }),
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'same-origin',
      'cross-origin-resource-policy': 'same-origin',
      'cache-control': 'no-cache',
    });
    // Another site can point a name of its own at this machine, and would then be allowed to read the project.
    if (LOOPBACK.test(host) && !LOOPBACK.test(request.hostname)) {
      return reply.code(403).type('text/plain; charset=utf-8').send('This server answers only to localhost.\n');
    }
    return undefined;
  });
}
