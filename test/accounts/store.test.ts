import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import SQLite from 'better-sqlite3';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { openAccounts } from '../../server/accounts/index.js';
import { accountsPlace } from '../../server/accounts/location.js';
import { MIGRATIONS } from '../../server/accounts/schema.js';
import { Store } from '../../server/accounts/store.js';
import { addAccounts, PASSWORD, placeOf } from '../support/accounts.js';
import { folder, REPOSITORY, readText } from '../support/folders.js';
import { appOn } from '../web/app.js';
import { signedIn, visitor } from '../web/visitor.js';

const VERSION_1 = readText(REPOSITORY, 'test/accounts/version-1.sql');

function run(file, sql) {
  const database = new SQLite(file);
  database.exec(sql);
  database.close();
}

function versionOne() {
  const root = folder();
  const place = placeOf(root, join(root, '../accounts.sqlite'));
  run(place.file, VERSION_1);
  return place;
}

describe('a database of version 1', () => {
  it('still opens, with its passwords, sessions and tokens', async () => {
    vi.setSystemTime('2026-12-21');
    onTestFinished(() => void vi.useRealTimers());
    const { users, sessions, tokens } = openAccounts(versionOne());
    expect(users.list().map(({ login, role, signIn }) => `${login} ${role} ${signIn}`)).toEqual([
      'admin admin password',
      'ci editor none',
      'engineer editor provider',
    ]);
    expect(await users.withPassword('admin', PASSWORD)).toMatchObject({
      name: 'The admin',
      email: 'admin@example.org',
    });
    expect(sessions.accountOf(/Session: (.*)/.exec(VERSION_1)[1]).login).toBe('admin');
    expect(tokens.holderOf(/Token: (.*)/.exec(VERSION_1)[1])).toMatchObject({
      account: { login: 'ci' },
      role: 'viewer',
    });
    const identity = {
      issuer: 'https://login.example.org',
      subject: '42',
      login: 'other',
      name: 'X',
      email: '',
      role: 'viewer',
    };
    expect(users.fromProvider(identity).login).toBe('engineer');
  });

  it('comes to the same tables as a new one', async () => {
    const tables = ({ store }) =>
      store
        .read((database) => database.prepare('SELECT sql FROM sqlite_master ORDER BY name').pluck().all())
        .map((sql) => sql?.replace(/\s+/g, ' '));
    expect(tables(openAccounts(versionOne()))).toEqual(tables(await addAccounts(folder(), {})));
  });

  it('takes later steps once, all or none, and is then refused by this version', () => {
    const { file } = versionOne();
    const [step, before] = ["ALTER TABLE users ADD note TEXT DEFAULT 'new'", readFileSync(file)];
    expect(() => new Store(file, [MIGRATIONS[0], step, 'NOT SQL'])).toThrow("can't be used");
    expect(readFileSync(file)).toEqual(before);
    for (const _ of [1, 2]) {
      const store = new Store(file, [...MIGRATIONS, step]);
      expect(store.read((database) => database.prepare('SELECT note FROM users').pluck().all())).toEqual([
        'new',
        'new',
        'new',
      ]);
    }
    const newer = readFileSync(file);
    expect(() => new Store(file)).toThrow(
      `has version ${MIGRATIONS.length + 1}, and this Plumbline knows ${MIGRATIONS.length}`,
    );
    expect(readFileSync(file)).toEqual(newer);
  });
});

it.each([
  ['is missing', (file) => rmSync(file)],
  ['is empty', (file) => writeFileSync(file, '')],
  ['is damaged', (file) => writeFileSync(file, 'Not a database. '.repeat(100))],
  ['is damaged', (file) => writeFileSync(file, readFileSync(file).fill(0xff, 4096))],
  ['is damaged', (file) => writeFileSync(file, readFileSync(file).subarray(0, 9000))],
  ['another program', (file) => run(file, 'PRAGMA application_id = 7')],
  ['Upgrade Plumbline', (file) => run(file, 'PRAGMA user_version = 99')],
])(
  'lets nobody in while the database %s (%#), and starts no server, until a backup is put back',
  async (words, spoil) => {
    const root = folder();
    const { store, tokens } = await addAccounts(root);
    const { app } = await appOn(root, { hosting: { anonymous: true, logLevel: 'silent' } });
    const program = visitor(app, {
      headers: { authorization: `Bearer ${tokens.create('admin', { label: 'x' }).secret}` },
    });
    const statuses = async () => [
      (await program.get('api/v1/project')).statusCode,
      (await program.send('POST', 'api/v1/format')).statusCode,
      (await app.inject('/healthz')).statusCode,
      (await app.inject('/')).statusCode,
    ];
    expect(await statuses()).toEqual([200, 200, 200, 200]);
    copyFileSync(store.file, `${store.file}.backup`);
    spoil(store.file);
    expect(await statuses()).toEqual([503, 503, 503, 503]);
    expect((await program.get('')).body).not.toContain(store.file);
    await expect(appOn(root)).rejects.toThrow(words);
    renameSync(`${store.file}.backup`, store.file);
    expect(await statuses()).toEqual([200, 200, 200, 200]);
  },
);

it('holds no secret, and only its owner can read it', async () => {
  const root = folder();
  const { store, tokens } = await addAccounts(root);
  const { cookies } = await signedIn((await appOn(root)).app, 'admin');
  const secrets = [PASSWORD, tokens.create('admin', { label: 'x' }).secret.slice(-43), ...Object.values(cookies)];
  const bytes = readFileSync(store.file, 'latin1');
  expect(secrets.filter((secret) => bytes.includes(secret))).toEqual([]);
  expect(bytes).toContain('$scrypt$ln=15,r=8,p=3$');
  expect([statSync(store.file).mode & 0o77, statSync(dirname(store.file)).mode & 0o77]).toEqual([0, 0]);
});

it('is refused a place where it could be served, committed or cleared away', () => {
  const repository = folder({ '.git/HEAD': '', 'docs/a.sdoc': '' });
  const [root, sourceRoot, link] = [join(repository, 'docs'), folder(), join(repository, '../link')];
  symlinkSync(root, link);
  mkdirSync(process.env.PLUMBLINE_CACHE_DIR, { recursive: true });
  for (const [place, words] of [
    [join(root, 'output/html'), 'the project,'],
    [link, 'the project,'],
    [sourceRoot, 'source root'],
    [repository, 'repository'],
    [process.env.PLUMBLINE_CACHE_DIR, 'cache'],
  ]) {
    const file = join(place, 'accounts.sqlite');
    expect(() => openAccounts(accountsPlace({ root, sourceRoot }, file), { create: true })).toThrow(words);
    expect(existsSync(file)).toBe(false);
  }
});
