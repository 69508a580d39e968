import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Accounts } from '../../../accounts/index.js';
import type { Checks, ProviderSettings } from '../../../accounts/provider.js';
import { once } from '../../../model/once.js';
import { cookieOptions } from '../../hosting.js';
import { textParameters } from '../schemas.js';
import { letIn, PUBLIC, sendDoor } from './door.js';

const PATIENCE_SECONDS = 15 * 60;
/** A browser drops a cookie of more than 4 kB, and a proxy a reply with too many bytes of headers. */
const LONGEST_NEXT = 1000;

/** One for each attempt, since several tabs may sign in at once. */
const cookieName = (state: string): string => `plumbline-oidc-${state.replace(/[^\w-]/g, '').slice(0, 16)}`;

/** The provider's own code for a fault, or the system's. */
function reasonOf(failure: unknown): string {
  const { message, error, cause } = failure as Error & { error?: string };
  return [message, error, cause instanceof Error && cause.message].filter(Boolean).join(': ');
}

/** Signing in through OpenID Connect. */
export function singleSignOnRoutes(app: FastifyInstance, accounts: Accounts, settings: ProviderSettings): void {
  const { base, publicUrl } = app.hosting;
  const provider = once(async () => new (await import('../../../accounts/provider.js')).Provider(settings));
  const cookie = { ...cookieOptions(app.hosting), path: `${base}_account/oidc/`, sameSite: 'lax' } as const;
  const callback = ({ headers }: FastifyRequest) =>
    new URL('_account/oidc/callback', publicUrl ?? `http://${headers.host}/`);

  function failed(reply: FastifyReply, status: number, next: string | undefined, fault: string, reason: string) {
    reply.log.warn({ reason, address: reply.request.ip }, 'single sign-on failed');
    return sendDoor(accounts, reply.code(status), { next, fault });
  }

  const start = { config: PUBLIC, schema: { querystring: textParameters(['next']) }, exposeHeadRoute: false };
  app.get<{ Querystring: { next?: string } }>('/oidc/start', start, async (request, reply) => {
    const { next = '' } = request.query;
    try {
      const { url, checks } = await (await provider()).begin(callback(request));
      const kept = new URLSearchParams({ ...checks, next: encodeURIComponent(next).length > LONGEST_NEXT ? '' : next });
      reply.setCookie(cookieName(checks.state), Buffer.from(String(kept)).toString('base64url'), {
        ...cookie,
        maxAge: PATIENCE_SECONDS,
      });
      return reply.redirect(url.href, 303);
    } catch (failure) {
      return failed(reply, 502, next, "The sign-in provider can't be reached. Try again later.", reasonOf(failure));
    }
  });

  app.get('/oidc/callback', { config: PUBLIC, exposeHeadRoute: false }, async (request, reply) => {
    const answer = callback(request);
    answer.search = request.url.replace(/^[^?]*/, '');
    const name = cookieName(answer.searchParams.get('state') ?? '');
    const kept = Buffer.from(request.cookies[name] ?? '', 'base64url').toString();
    const { next, state, nonce, verifier } = Object.fromEntries(new URLSearchParams(kept));
    reply.clearCookie(name, cookie);
    if (!state || !nonce || !verifier)
      return failed(
        reply,
        403,
        next,
        'This sign-in has run out, or began in another browser. Start again.',
        'no state',
      );
    const checks: Checks = { state, nonce, verifier };
    const identity = await (await provider()).finish(answer, checks).catch(reasonOf);
    if (typeof identity === 'string')
      return failed(reply, 403, next, "The provider didn't sign you in. The server's log has the reason.", identity);
    const account = accounts.users.fromProvider(identity);
    if (account) return letIn(accounts, reply, account, next);
    const reason = `the claim ${settings.roleClaim} gives ${identity.login} no role`;
    return failed(reply, 403, next, 'You have no role in this project. Ask its admin for one.', reason);
  });
}
