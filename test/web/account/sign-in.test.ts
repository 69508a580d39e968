import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { document, requirement } from '../../pages/projects.js';
import { addAccounts, PASSWORD } from '../../support/accounts.js';
import { folder } from '../../support/folders.js';
import { appOn, textOf } from '../app.js';
import { signedIn, visitor } from '../visitor.js';

const PAGE = { accept: 'text/html,*/*' };

async function hosted(options = {}) {
  const root = folder({ 'a.sdoc': document('Secret plans', [requirement('A-1', 'One', 'First.')]) });
  const accounts = await addAccounts(root);
  return { root, accounts, ...(await appOn(root, options)) };
}

describe('signing in', async () => {
  const { app, root } = await hosted({ hosting: { publicUrl: new URL('https://example.org/specs/') } });

  it('leads from a page to the sign-in and back, and shows nothing of the project before', async () => {
    const person = visitor(app);
    const asked = await person.get('search.html?q=a%26b', PAGE);
    const door = await person.follow(asked);
    expect([asked.statusCode, door.statusCode, door.headers['cache-control']]).toEqual([303, 200, 'no-store']);
    expect(door.body + (await person.get('no/such/page')).body).not.toMatch(/Secret plans|Documents/);
    const next = /name="next" value="([^"]*)"/.exec(door.body)[1];
    const { headers, cookies } = await person.signIn(' Editor', PASSWORD, { next });
    expect(headers.location).toBe('/specs/search.html?q=a%26b');
    expect(cookies).toMatchObject([{ path: '/specs/', httpOnly: true, secure: true, sameSite: 'Lax' }]);
    expect((await person.get('api/v1/project')).json().person).toEqual({
      name: 'The editor',
      email: 'editor@example.org',
      role: 'editor',
    });
  });

  it('answers a wrong password and an unknown login alike', async () => {
    const replies = [await visitor(app).signIn('viewer', 'not the password'), await visitor(app).signIn('nobody')];
    expect(replies.map(({ statusCode, body }) => [statusCode, textOf(body)])).toEqual(
      Array(2).fill([403, expect.stringContaining('The login or the password is wrong.')]),
    );
  });

  it('keeps a session across a restart, and ends it for good on signing out or in again', async () => {
    const person = await signedIn(app, 'viewer');
    const { app: restarted } = await appOn(root);
    const worksWith = async (cookies) => (await restarted.inject({ url: '/', cookies })).statusCode;
    const first = { ...person.cookies };
    expect(await worksWith(first)).toBe(200);
    await person.signIn('viewer');
    const second = { ...person.cookies };
    expect([await worksWith(first), await worksWith(second)]).toEqual([401, 200]);
    await person.post('_account/sign-out');
    expect(await worksWith(second)).toBe(401);
  });
});

/** Stands in for scrypt where a test needs many attempts. */
const withQuickCheck = ({ hosting: { accounts } }) =>
  vi
    .spyOn(accounts.users, 'withPassword')
    .mockImplementation(async (login, password) => (password === PASSWORD ? accounts.users.find(login) : undefined));

it('goes on only to a page of its own', async () => {
  const { app } = await hosted();
  withQuickCheck(app);
  const onward = async (next) => (await visitor(app).signIn('viewer', PASSWORD, { next })).headers.location;
  for (const next of [
    'https://other.example/',
    '//other.example',
    '\\\\other.example',
    '/\t/other.example',
    'javascript:1',
    'http://[',
  ])
    expect(await onward(next)).toBe('/');
  expect(await onward('.//other.example')).toBe('/other.example');
  expect(await onward('é.html#A 1\r\nx: y')).toBe('/%C3%A9.html#A%201x:%20y');
});

describe('the limits on sign-in', () => {
  it('stop an address at five wrong passwords for a login, even at once, and for fifteen minutes', async () => {
    const { app } = await hosted();
    const check = withQuickCheck(app);
    const attempt = async (login, password, remoteAddress = '127.0.0.1') =>
      (await visitor(app, { remoteAddress }).signIn(login, password)).statusCode;
    for (let turn = 0; turn < 8; turn++) expect(await attempt('editor', PASSWORD)).toBe(303);
    check.mockClear();
    const statuses = await Promise.all(
      Array.from({ length: 120 }, (_, n) => attempt(n % 2 ? 'editor' : 'EDITOR', 'wrong')),
    );
    expect([statuses.filter((status) => status === 403).length, check.mock.calls.length]).toEqual([5, 5]);
    const refused = await visitor(app).signIn('editor');
    expect([refused.statusCode, Number(refused.headers['retry-after']) > 800]).toEqual([429, true]);
    expect([await attempt('viewer', PASSWORD), await attempt('editor', PASSWORD, '127.0.0.2')]).toEqual([303, 303]);
    vi.setSystemTime(Date.now() + 15 * 60_000);
    onTestFinished(() => void vi.useRealTimers());
    expect(await attempt('editor', PASSWORD)).toBe(303);
  });

  it.each([
    ['one address that tries many logins', 30, (n) => [`login${n}`, '127.0.0.2'], {}],
    ['an address that claims to be others', 5, (n) => ['editor', `127.0.1.${n}`], {}],
    [
      'many addresses behind a proxy that try one login',
      100,
      (n) => ['editor', `127.0.1.${n}`],
      { trustProxy: 'loopback' },
    ],
  ])('stop %s after %i', async (_, most, attemptOf, hosting) => {
    const { app } = await hosted({ hosting });
    withQuickCheck(app);
    const statuses = [];
    for (let n = 0; n <= most; n++) {
      const [login, address] = attemptOf(n);
      statuses.push(
        (await visitor(app, { headers: { 'x-forwarded-for': address } }).signIn(login, 'wrong')).statusCode,
      );
    }
    expect(statuses).toEqual([...Array(most).fill(403), 429]);
  });
});

it('works with --read-only, where nobody gets controls or can change the project', async () => {
  const admin = await signedIn((await hosted({ readOnly: true })).app, 'admin');
  expect((await admin.get('project/a.html')).body).not.toContain('data-node');
  expect((await admin.post('_account/token', { label: 'x', role: 'admin', days: '' })).statusCode).toBe(303);
  expect((await admin.send('POST', 'api/v1/format', { headers: await admin.csrf() })).statusCode).toBe(403);
});

it('closes a running server once its project has a first account', async () => {
  const root = folder();
  const { app } = await appOn(root);
  expect((await app.inject('/')).statusCode).toBe(200);
  await addAccounts(root);
  expect(await app.inject('/')).toMatchObject({ statusCode: 503, body: expect.stringContaining('Restart') });
});
