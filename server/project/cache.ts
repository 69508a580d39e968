import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir, tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Database } from 'better-sqlite3';
import { version } from '../files/package-root.js';
import { isWithin } from '../files/paths.js';
import type { Config } from '../model/config.js';

/** The folders whose code decides what a reading holds. */
const READERS = ['model', 'files', 'markup', 'sdoc', 'source', 'evidence'];
const KEPT_MS = 30 * 24 * 3600 * 1000;
const CACHE_NAME = /^plumbline-[0-9a-f]{16}\.sqlite$/;

export const digest = (...parts: (string | Buffer)[]): string =>
  parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('base64url');

/** The version, and the state of the readers' files, since a checkout can change while its version number stays. */
function programStamp(): string {
  const top = fileURLToPath(new URL('..', import.meta.url));
  const files = READERS.flatMap((folder) =>
    readdirSync(join(top, folder), { recursive: true, encoding: 'utf8' }).map((name) => join(top, folder, name)),
  );
  const stats = files.filter((file) => /(?<!\.d)\.[jt]s$/.test(file)).map((file) => statSync(file));
  return digest(version(), ...stats.map(({ size, mtimeMs }) => ` ${size} ${mtimeMs}`));
}

/** The folder that the configuration names for the cache. One outside the project is not taken from a project's file. */
export function configuredCacheFolder({ root, cacheDir }: Config): string | undefined {
  if (cacheDir === '$TMPDIR') return join(tmpdir(), `plumbline-${process.getuid?.() ?? 'cache'}`);
  const folder = cacheDir === undefined ? undefined : resolve(root, cacheDir);
  return folder !== undefined && folder !== root && isWithin(root, folder) ? folder : undefined;
}

/** Outside the project unless it asks otherwise, so that reading a project never writes to it. */
export function cacheFile(config: Config): string {
  const { PLUMBLINE_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const own = join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'plumbline');
  const name = createHash('sha256').update(config.root).digest('hex').slice(0, 16);
  return join(configuredCacheFolder(config) ?? (PLUMBLINE_CACHE_DIR || own), `plumbline-${name}.sqlite`);
}

function prepareFolder(folder: string): void {
  if (mkdirSync(folder, { recursive: true, mode: 0o700 })) writeFileSync(join(folder, '.gitignore'), '*\n');
  for (const name of readdirSync(folder).filter((each) => CACHE_NAME.test(each))) {
    const stats = statSync(join(folder, name), { throwIfNoEntry: false });
    if (stats && Date.now() - stats.mtimeMs > KEPT_MS) rmSync(join(folder, name), { force: true });
  }
}

/** Readings as JSON in SQLite. Whatever goes wrong with it costs time and nothing else: a fault is a miss. */
export class Cache {
  readonly #file: string;
  readonly #pending = new Map<string, { key: string; json: string }>();
  #program = '';
  #database: Database | undefined;
  #fetch: ((slot: string) => { json: string; sum: string } | undefined) | undefined;

  constructor(file: string) {
    this.#file = file;
    this.#guard(() => this.#open());
    if (!this.#database && !existsSync(file)) this.#guard(() => this.#open());
  }

  #open(): void {
    this.#program = programStamp();
    if (!existsSync(this.#file)) prepareFolder(dirname(this.#file));
    const SQLite: typeof import('better-sqlite3') = createRequire(import.meta.url)('better-sqlite3');
    const database = new SQLite(this.#file, { timeout: 200 });
    this.#database = database;
    database.exec(`PRAGMA synchronous = OFF;
      CREATE TABLE IF NOT EXISTS readings (slot TEXT PRIMARY KEY, sum TEXT NOT NULL, json TEXT NOT NULL)`);
    const select = database.prepare<[string], { json: string; sum: string }>(
      'SELECT json, sum FROM readings WHERE slot = ?',
    );
    this.#fetch = (slot) => select.get(slot);
  }

  #guard<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (failure) {
      const { code = '', message } = failure as NodeJS.ErrnoException;
      this.close();
      if (/^SQLITE_(?:CORRUPT|NOTADB|ERROR)/.test(code)) this.#guard(() => rmSync(this.#file, { force: true }));
      if (/bindings file|NODE_MODULE_VERSION/.test(message)) {
        const hint = `${basename(this.#file)} can't be used, so every file is read afresh. Run \`npm rebuild better-sqlite3\`.`;
        process.emitWarning(hint);
      }
      return undefined;
    }
  }

  /** The sum covers the text too, since SQLite doesn't notice damage within a value. */
  #sum(key: string, json: string): string {
    return digest(this.#program, key, json);
  }

  /** What is stored for a slot, such as a file, if it was stored under this key by this program. */
  get(slot: string, key: string): unknown {
    const row = this.#guard(() => this.#fetch?.(slot));
    return typeof row?.json === 'string' && row.sum === this.#sum(key, row.json) ? JSON.parse(row.json) : undefined;
  }

  set(slot: string, key: string, value: unknown): void {
    if (this.#database) this.#pending.set(slot, { key, json: JSON.stringify(value) });
  }

  /** Stores what was set. If `kept` is given, every other slot is dropped. */
  flush(kept?: ReadonlySet<string>): void {
    const database = this.#database;
    const pending = [...this.#pending];
    this.#pending.clear();
    if (!database) return;
    this.#guard(() => {
      const slots = kept ? database.prepare<[], string>('SELECT slot FROM readings').pluck().all() : [];
      const stale = slots.filter((slot) => !kept?.has(slot));
      if (pending.length + stale.length === 0) return;
      const insert = database.prepare('INSERT OR REPLACE INTO readings VALUES (?, ?, ?)');
      const remove = database.prepare('DELETE FROM readings WHERE slot = ?');
      database
        .transaction(() => {
          for (const [slot, { key, json }] of pending) insert.run(slot, this.#sum(key, json), json);
          for (const slot of stale) remove.run(slot);
        })
        .immediate();
    });
  }

  close(): void {
    this.#database?.close();
    this.#database = undefined;
    this.#fetch = undefined;
  }
}
