import type { FastifyRequest } from 'fastify';
import { withParameters } from '../pages/answers/labels.js';

/** Where to sign in, and from there come back to the page that was asked for. */
export function signInAddress({ server, method, url }: FastifyRequest): string {
  const next = method === 'GET' ? url.slice(1) : undefined;
  return server.hosting.base + withParameters('_account/sign-in', { next });
}

function initialsOf(name: string): string {
  const letters = name.match(/(?<![\p{L}\p{M}\p{N}'’])[\p{L}\p{N}]\p{M}*/gu) ?? [];
  return [letters[0], letters.slice(1).at(-1)].join('').toUpperCase();
}

/** Changes when a page should be loaded again, since it shows another name or other controls. */
export const standingOf = (caller: FastifyRequest['caller']): string =>
  caller ? `${caller.account.id} ${caller.role}` : 'anonymous';

/** What the top of a page says about its reader. Nothing on a server with no accounts. */
export function readerView(request: FastifyRequest) {
  const { caller, server } = request;
  if (!server.hosting.accounts) return undefined;
  const standing = standingOf(caller);
  if (!caller) return { standing, href: signInAddress(request) };
  const { name } = caller.account;
  return { standing, href: `${server.hosting.base}_account/me`, name, initials: initialsOf(name), role: caller.role };
}
