import rateLimit, { normalizeIP } from '@fastify/rate-limit';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Accounts } from '../../../accounts/index.js';
import type { Account } from '../../../accounts/users.js';
import { tidyLogin } from '../../../accounts/values.js';
import { HttpError } from '../../http-error.js';
import { createQueue } from '../../queue.js';

const WINDOW_MS = 15 * 60_000;
/** A check takes a core and 32 MB, so they take turns, and only so many wait. */
const MOST_WAITING = 40;

/**
 * How many wrong passwords are allowed, for each key. An attempt that one limit stops doesn't count towards those after
 * it, so no single address can lock an account for the others.
 */
const LIMITS: [most: number, key: (address: string, login: string) => string][] = [
  [30, (address) => address],
  [5, (address, login) => `${address} ${login}`],
  [100, (_, login) => login],
];

export type PasswordCheck = (reply: FastifyReply, login: string, password: string) => Promise<Account | undefined>;

/** Gives the account if the password is its own. Throws 429 after too many that weren't, known login or not. */
export async function limitedPasswordCheck(app: FastifyInstance, { users }: Accounts): Promise<PasswordCheck> {
  await app.register(rateLimit, { global: false });
  const logins = new WeakMap<FastifyRequest, string>();
  const inTurn = createQueue(MOST_WAITING);
  const limiters = LIMITS.map(([max, key]) =>
    app.createRateLimit({
      max,
      timeWindow: WINDOW_MS,
      keyGenerator: (request) => key(normalizeIP(request.ip), logins.get(request) ?? ''),
    }),
  );

  return async (reply, login, password) => {
    const { request } = reply;
    logins.set(request, tidyLogin(login));
    const refund = (counted: typeof limiters) => Promise.all(counted.map((count) => count(request, { refund: true })));
    // Counted first and refunded later, so that attempts sent all at once can't pass the limit.
    for (const [index, count] of limiters.entries()) {
      const state = await count(request);
      if (state.isAllowed || !state.isExceeded) continue;
      await refund(limiters.slice(0, index + 1));
      const minutes = Math.ceil(state.ttlInSeconds / 60);
      reply.header('retry-after', state.ttlInSeconds);
      throw new HttpError(429, `Too many wrong passwords. Try again in ${minutes} minute${minutes === 1 ? '' : 's'}.`);
    }
    const checking = inTurn(() => users.withPassword(login, password));
    const account = await checking;
    if (account || !checking) await refund(limiters);
    if (!checking) throw new HttpError(503, 'Too many people are signing in. Try again in a moment.');
    // What was typed as an unknown login is often a password.
    if (!account) request.log.warn({ user: users.find(login)?.login, address: request.ip }, 'wrong password');
    return account;
  };
}
