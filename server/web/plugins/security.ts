import cookie from '@fastify/cookie';
import csrf from '@fastify/csrf-protection';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { bareHost, knownHosts } from '../hosts.js';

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

export interface Reach {
  /** The address that the server listens on. */
  host: string;
  /** Further names that it goes by, such as that of a proxy before it. */
  allowHosts?: readonly string[] | undefined;
}

const READING = new Set(['GET', 'HEAD', 'OPTIONS']);

const forbidden = (message: string): Error => Object.assign(new Error(message), { statusCode: 403 });

/** Whether a browser says that a page of another site sent the request. Other programs say nothing. */
function isForeign({ headers, host }: FastifyRequest, proxies: readonly string[]): boolean {
  const { origin, 'sec-fetch-site': site } = headers;
  if (site !== undefined && site !== 'same-origin' && site !== 'none') return true;
  if (origin === undefined) return false;
  if (!URL.canParse(origin)) return true;
  const from = new URL(origin).host;
  // A proxy may pass on a Host of its own choosing.
  return from !== host.toLowerCase() && !proxies.includes(bareHost(from));
}

/** Guards every route, also those added later: any method but GET, HEAD and OPTIONS counts as a change. */
export async function security(app: FastifyInstance, { host, allowHosts = [] }: Reach): Promise<void> {
  const isKnown = knownHosts(host, allowHosts);
  const proxies = allowHosts.map(bareHost);
  await app.register(cookie);
  await app.register(csrf, { cookieKey: 'plumbline-csrf' });

  app.addHook('onRequest', async (request, reply) => {
    reply.headers({
      'content-security-policy': pagePolicy({ diagrams: false }),
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'same-origin',
      'cross-origin-resource-policy': 'same-origin',
      'cache-control': 'no-cache',
    });
    if (!isKnown(request.host)) {
      throw forbidden("This server doesn't go by that name. To add a name, start it with --allow-host NAME.");
    }
    if (READING.has(request.method)) return;
    if (app.workspace.readOnly) throw forbidden('This server was started with --read-only, so nothing can be changed.');
    if (isForeign(request, proxies)) throw forbidden("Another site can't change this project.");
  });

  // Later than the others, since a form may have its token in its body.
  app.addHook('preValidation', (request, reply, done) =>
    READING.has(request.method) ? done() : app.csrfProtection(request, reply, done),
  );

  app.get('/_edit/token', { schema: { response: { 200: { type: 'string' } } } }, async (_, reply) =>
    reply.header('cache-control', 'no-store').generateCsrf(),
  );
}
