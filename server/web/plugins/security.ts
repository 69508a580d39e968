import cookie from '@fastify/cookie';
import csrf from '@fastify/csrf-protection';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { API } from '../compilers.js';
import { cookieOptions } from '../hosting.js';
import { bareHost, knownHosts } from '../hosts.js';
import { HttpError } from '../http-error.js';
import { isReading } from './access.js';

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

const forbidden = (message: string): Error => new HttpError(403, message);

/** Whether a browser says that a page of another site sent the request. Other programs say nothing. */
function isForeign({ headers, server }: FastifyRequest, proxies: readonly string[]): boolean {
  const { origin, host, 'sec-fetch-site': site } = headers;
  if (site !== undefined && site !== 'same-origin' && site !== 'none') return true;
  if (origin === undefined || origin === server.hosting.publicUrl?.origin) return false;
  if (!URL.canParse(origin)) return true;
  const from = new URL(origin).host;
  // A proxy may pass on a Host of its own choosing.
  return from !== host?.toLowerCase() && !proxies.includes(bareHost(from));
}

/**
 * Another site can't make a browser send a bearer token, the API's types of body, or any method but POST, unless this
 * server agrees, and it never does. A session's cookie is held to the stricter rule all the same.
 */
function needsCsrfToken(request: FastifyRequest): boolean {
  if (isReading(request) || request.caller?.token) return false;
  const { server, routeOptions, method, headers } = request;
  const isTyped = /^application\/(?:json|merge-patch\+json|octet-stream)\s*(?:;|$)/i.test(
    headers['content-type'] ?? '',
  );
  const isForApi = (routeOptions.url ?? request.url).startsWith(`${API}/`);
  return Boolean(server.hosting.accounts) || !isForApi || (method === 'POST' && !isTyped);
}

/** Guards every route, also those added later: any method but GET, HEAD and OPTIONS counts as a change. */
export async function security(app: FastifyInstance, { host, allowHosts = [] }: Reach): Promise<void> {
  const { accounts, publicUrl } = app.hosting;
  const isKnown = knownHosts(host, publicUrl ? [...allowHosts, publicUrl.host] : allowHosts);
  const proxies = allowHosts.map(bareHost);
  await app.register(cookie);
  const cookieOpts = { ...cookieOptions(app.hosting), sameSite: true };
  await app.register(csrf, { cookieKey: 'plumbline-csrf', cookieOpts, logLevel: 'debug' });

  app.addHook('onRequest', async (request, reply) => {
    reply.headers({
      'content-security-policy': pagePolicy({ diagrams: false }),
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'same-origin',
      'cross-origin-resource-policy': 'same-origin',
      'cache-control': accounts ? 'private, no-cache' : 'no-cache',
    });
    // Not `request.host`, which believes X-Forwarded-Host from any browser on a proxy's machine.
    if (!isKnown(request.headers.host ?? '') && request.routeOptions.url !== '/healthz') {
      throw forbidden("This server doesn't go by that name. To add a name, start it with --allow-host NAME.");
    }
    if (isReading(request)) return;
    if (app.workspace.readOnly && !request.routeOptions.config.aboutAccounts)
      throw forbidden('This server was started with --read-only, so nothing can be changed.');
    if (isForeign(request, proxies)) throw forbidden("Another site can't change this project.");
  });

  // Later than the others, since a form may have its token in its body.
  app.addHook('preValidation', (request, reply, done) =>
    needsCsrfToken(request) ? app.csrfProtection(request, reply, done) : done(),
  );

  app.get('/_edit/token', { config: { access: 'public' } }, async (_, reply) =>
    reply.header('cache-control', 'no-store').generateCsrf(),
  );
}
