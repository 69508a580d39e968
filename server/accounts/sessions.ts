import { hashSecret, newSecret } from './secrets.js';
import type { Store } from './store.js';
import { type Account, accountWhere } from './users.js';

const HOUR_MS = 3_600_000;

/** A provider tells of a lost role only at the next sign-in, so its sessions are short. */
const lifetimeOf = ({ signIn }: Account): number => (signIn === 'provider' ? 12 : 30 * 24) * HOUR_MS;

/** Who is signed in. The browser has the secret, and the database only its hash. */
export class Sessions {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  start(account: Account): { secret: string; seconds: number } {
    const [secret, now, lifetime] = [newSecret(), Date.now(), lifetimeOf(account)];
    this.#store.write((database) => {
      database.prepare('DELETE FROM sessions WHERE expires <= ?').run(now);
      database
        .prepare('INSERT INTO sessions (hash, user, expires) SELECT ?, id, ? FROM users WHERE id = ?')
        .run(hashSecret(secret), now + lifetime, account.id);
    });
    return { secret, seconds: lifetime / 1000 };
  }

  accountOf(secret: string): Account | undefined {
    const condition = 'id = (SELECT user FROM sessions WHERE hash = ? AND expires > ?)';
    return this.#store.read((database) => accountWhere(database, condition, hashSecret(secret), Date.now()));
  }

  end(secret: string): void {
    this.#store.write((database) => database.prepare('DELETE FROM sessions WHERE hash = ?').run(hashSecret(secret)));
  }

  endAll({ id }: Account, except = ''): void {
    const sql = 'DELETE FROM sessions WHERE user = ? AND hash <> ?';
    this.#store.write((database) => database.prepare(sql).run(id, hashSecret(except)));
  }
}
