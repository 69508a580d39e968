import { randomBytes } from 'node:crypto';
import { AccountsUnavailable, Invalid } from './faults.js';
import { covers, lesser, type Role } from './roles.js';
import { hashSecret, newSecret } from './secrets.js';
import type { Store } from './store.js';
import { type Account, accountNamed, accountWhere } from './users.js';
import { checkLine } from './values.js';

const DAY_MS = 86_400_000;
const MOST_DAYS = 3650;
const MOST_TOKENS = 100;

export interface Token {
  /** No secret: it is the part after `plb_`, by which a token is listed and revoked. */
  id: string;
  label: string;
  /** The most that it allows. It never allows more than its account's role does. */
  role: Role;
  created: number;
  expires: number | null;
  /** When it was last used, to within a day. */
  used: number | null;
}

export interface TokenRequest {
  label: string;
  role?: Role | undefined;
  days?: number | undefined;
}

/** What programs sign in with. The database has only their hashes. */
export class Tokens {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  create(login: string, { label, role, days }: TokenRequest): { id: string; secret: string } {
    if (days !== undefined && !(Number.isInteger(days) && days >= 1 && days <= MOST_DAYS))
      throw new Invalid('days', `A token lasts from 1 to ${MOST_DAYS} days, or until it is revoked.`);
    const id = randomBytes(6).toString('hex');
    const [secret, now] = [`plb_${id}_${newSecret()}`, Date.now()];
    const expires = days === undefined ? null : now + days * DAY_MS;
    this.#store.write((database) => {
      const account = accountNamed(database, login);
      if (role && !covers(account.role, role))
        throw new Invalid('role', `A token can't allow more than its account, which has the role ${account.role}.`);
      if (database.prepare('SELECT id FROM tokens WHERE user = ?').all(account.id).length >= MOST_TOKENS)
        throw new Invalid('label', `An account may have ${MOST_TOKENS} tokens. Revoke one first.`);
      database
        .prepare('INSERT INTO tokens (id, hash, user, label, role, created, expires) VALUES (?, ?, ?, ?, ?, ?, ?)')
        .run(id, hashSecret(secret), account.id, checkLine('label', label), role ?? account.role, now, expires);
    });
    return { id, secret };
  }

  list({ id }: Account): Token[] {
    const sql = 'SELECT id, label, role, created, expires, used FROM tokens WHERE user = ? ORDER BY created, rowid';
    return this.#store.read((database) => database.prepare<[number], Token>(sql).all(id));
  }

  revoke(account: Account, id: string): void {
    const { changes } = this.#store.write((database) =>
      database.prepare('DELETE FROM tokens WHERE id = ? AND user = ?').run(id, account.id),
    );
    if (changes === 0) throw new Invalid('token', `${account.login} has no token ${id}.`);
  }

  /** Whose token this is, and what it allows. */
  holderOf(secret: string): { account: Account; role: Role; token: string } | undefined {
    const sql = 'SELECT id, user, role, used FROM tokens WHERE hash = ? AND (expires IS NULL OR expires > ?)';
    const now = Date.now();
    const { token, account } = this.#store.read((database) => {
      const token = database.prepare<[string, number], Token & { user: number }>(sql).get(hashSecret(secret), now);
      return { token, account: token && accountWhere(database, 'id = ?', token.user) };
    });
    if (!token || !account) return undefined;
    if (Math.floor((token.used ?? 0) / DAY_MS) < Math.floor(now / DAY_MS)) this.#noteUse(token.id, now);
    return { account, role: lesser(account.role, token.role), token: token.id };
  }

  #noteUse(id: string, now: number): void {
    try {
      this.#store.write((database) => database.prepare('UPDATE tokens SET used = ? WHERE id = ?').run(now, id));
    } catch (failure) {
      // A full disk is no reason to turn away a token that has just been checked.
      if (!(failure instanceof AccountsUnavailable)) throw failure;
    }
  }
}
