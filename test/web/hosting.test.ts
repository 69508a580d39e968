import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openHosting } from '../../server/web/hosting.js';
import { startServer } from '../../server/web/server.js';
import { document, requirement } from '../pages/projects.js';
import { addAccounts, PASSWORD } from '../support/accounts.js';
import { plumbline } from '../support/command.js';
import { exampleFolder, folder, REPOSITORY, readText } from '../support/folders.js';
import { startProvider } from '../support/provider.js';
import { describeWith, findProgram } from '../support/tools.js';
import { appOn, start } from './app.js';

const IDS = Array.from({ length: 12 }, (_, index) => `R-${index}`);
const project = () =>
  folder({
    'a.sdoc': document(
      'A',
      IDS.map((id) => requirement(id, 'Old', 'Text.')),
    ),
  });

describe('a server that the network could reach', () => {
  const opening = (root, host, readOnly, options = {}) =>
    openHosting({ root, sourceRoot: root }, { host, readOnly }, options);

  it.each([
    ['0.0.0.0'],
    ['::'],
    [''],
    ['192.0.2.7'],
    ['127.0.0.1.example'],
    ['127.0.0.1', { publicUrl: new URL('https://example.org/') }],
    ['0.0.0.0', { anonymous: true }],
  ])('needs accounts or --read-only: %j', async (host, options = {}) => {
    const root = folder();
    await expect(opening(root, host, false, options)).rejects.toThrow(/plumbline user add.*--read-only/);
    expect((await opening(root, host, true, options)).accounts).toBeUndefined();
    const { users } = await addAccounts(root, { admin: 'admin' });
    expect((await opening(root, host, false, options)).accounts).toBeDefined();
    users.remove('admin');
    await expect(opening(root, host, true, options)).rejects.toThrow('nobody could sign in');
  });

  it.each([
    [[], 1, 'has no accounts'],
    [['--host', 'localhost', '--accounts', '../none.sqlite'], 1, 'is missing'],
    [['--public-url', 'example.org/specs'], 2, 'starts with https://'],
    [['--public-url', 'https://example.org/a;b'], 2, 'Its path'],
    [['--trust-proxy', 'everyone'], 2, 'IP addresses'],
    [['--oidc-client-id', 'x'], 2, 'needs both'],
    [['--oidc-client-id', 'x', '--oidc-issuer', 'http://provider.invalid'], 2, 'https://'],
  ])('is refused by the command with %j', (flags, status, words) => {
    const root = folder({ 'strictdoc.toml': '[server]\nhost = "0.0.0.0"\n' });
    expect(plumbline(root, 'server', '--port', '0', ...flags)).toEqual({
      status,
      stdout: '',
      stderr: expect.stringContaining(words),
    });
  });
});

it('answers /healthz to anyone by any name, and believes no X-Forwarded-Host', async () => {
  const root = project();
  await addAccounts(root);
  const { app } = await appOn(root, { hosting: { anonymous: true, publicUrl: new URL('https://example.org/specs/') } });
  const headers = { host: 'other.example', 'x-forwarded-host': 'example.org' };
  for (const url of ['/healthz', '/specs/healthz'])
    expect((await app.inject({ url, headers })).json()).toEqual({ status: 'ok' });
  expect((await app.inject({ url: '/specs/', headers })).statusCode).toBe(403);
  expect((await app.inject({ url: '/specs/', headers: { host: 'example.org' } })).statusCode).toBe(200);
});

it('ends the stream of live updates when its account is removed, and tells it nothing more', async () => {
  const root = project();
  const { users, tokens } = await addAccounts(root);
  const server = await startServer({ paths: [root], port: 0, hosting: { logLevel: 'error' } });
  onTestFinished(() => server.close());
  const listen = (login) =>
    fetch(`${server.url}_parts/events`, {
      headers: { authorization: `Bearer ${tokens.create(login, { label: 'x' }).secret}` },
    });
  const [idle, told] = [await listen('viewer'), await listen('editor')];
  users.remove('viewer');
  expect(await idle.text()).toContain(`data: ${server.workspace.current.version}\n`);
  users.remove('editor');
  await server.workspace.reload();
  expect(await told.text()).not.toContain(`data: ${server.workspace.current.version}\n`);
});

it('finishes and acknowledges the changes that it has taken on when it gets SIGTERM', async () => {
  const root = project();
  const { child, url } = await start(root);
  const body = JSON.stringify({ fields: { TITLE: 'New' } });
  const headers = {
    'content-type': 'application/json',
    'content-length': body.length,
    'if-match': '*',
    expect: '100-continue',
  };
  const requests = IDS.map((id) => request(`${url}api/v1/nodes/${id}`, { method: 'PATCH', headers }));
  const answers = requests.map(async (each) => (await once(each, 'response'))[0].resume().statusCode);
  await Promise.all(requests.map((each) => once(each, 'continue')));
  const exit = once(child, 'exit');
  for (const each of requests.slice(1)) each.end(body);
  child.kill('SIGTERM');
  await expect.poll(async () => (await fetch(`${url}healthz`)).status, { timeout: 8000 }).toBe(503);
  requests[0].end(body);
  expect(await Promise.all(answers)).toEqual(IDS.map(() => 200));
  expect([await exit, readText(root, 'a.sdoc').match(/TITLE: New/g).length]).toEqual([[0, null], IDS.length]);
});

it('logs JSON lines that say who did what, and hold no secret', async () => {
  const root = project();
  const token = (await addAccounts(root)).tokens.create('editor', { label: 'x' });
  const provider = await startProvider();
  onTestFinished(() => provider.server.stop());
  provider.claims = { sub: '42', preferred_username: 'lead', groups: ['leads'] };
  const flags = [
    '--oidc-issuer',
    provider.url,
    '--oidc-client-id',
    'plumbline',
    '--oidc-role-claim',
    'groups',
    '--oidc-role',
    'admin=leads',
  ];
  const { child, url, log } = await start(root, ['env', 'PLUMBLINE_OIDC_SECRET=clientsecret'], flags);
  const cookies = new Map();
  const secrets = [PASSWORD, 'typed as a login', 'a wrong password', token.secret, 'clientsecret'];
  async function send(address, { headers = {}, ...options } = {}) {
    const cookie = [...cookies].map((pair) => pair.join('=')).join('; ');
    const reply = await fetch(new URL(address, url), {
      redirect: 'manual',
      headers: { cookie, ...headers },
      ...options,
    });
    for (const [name, value] of reply.headers.getSetCookie().map((line) => line.split(/[=;]/)))
      cookies.set(name, value);
    secrets.push(...[...cookies.values()].filter(Boolean));
    return reply;
  }
  const _csrf = await (await send('_edit/token')).text();
  const post = (address, fields) =>
    send(`_account/${address}`, { method: 'POST', body: new URLSearchParams({ _csrf, ...fields }) });
  const onward = (reply) => send(reply.headers.get('location'));
  await post('sign-in', { login: 'typed as a login', password: 'x' });
  await post('sign-in', { login: 'admin', password: 'a wrong password' });
  await post('sign-in', { login: 'admin', password: PASSWORD });
  secrets.push(
    /plb_[\w-]+/.exec(await (await onward(await post('token', { label: 'y', role: 'viewer', days: '' }))).text())[0],
  );
  await onward(await onward(await send('_account/oidc/start')));
  provider.claims.nonce = 'other';
  await onward(await onward(await send('_account/oidc/start')));
  const headers = { authorization: `Bearer ${token.secret}`, 'if-match': '*', 'content-type': 'application/json' };
  await send('api/v1/nodes/R-1', { method: 'PATCH', headers, body: '{"fields":{"TITLE":"New"}}' });
  for (const address of ['none', '_parts/node', '_downloads/none'])
    await send(`${address}?node=${token.secret}`, { headers });
  child.kill('SIGTERM');
  await once(child, 'close');
  secrets.push(_csrf, ...provider.requests.flatMap(({ code, code_verifier }) => [code, code_verifier]));
  expect(secrets.filter((secret) => log().includes(secret))).toEqual([]);
  expect(log()).not.toContain('eyJ');
  const lines = log()
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines.filter(({ msg }) => !/^request$|listening/.test(msg))).toMatchObject([
    { level: 'warn', msg: 'wrong password', address: '127.0.0.1' },
    { msg: 'wrong password', user: 'admin' },
    { msg: 'signed in', user: 'admin', with: 'password' },
    { msg: 'accounts changed', user: 'admin' },
    { msg: 'signed in', user: 'lead', role: 'admin', with: 'provider' },
    { msg: 'single sign-on failed', reason: expect.stringContaining('nonce') },
    { msg: 'saved', user: 'editor', token: token.id, label: 'Edited R-1', files: ['a.sdoc'] },
  ]);
  expect(lines).toContainEqual(
    expect.objectContaining({ msg: 'request', method: 'PATCH', path: '/api/v1/nodes/R-1', status: 200 }),
  );
});

describeWith('curl', findProgram('curl'), "the manual's use of the API", () => {
  it('changes the example', async () => {
    const { url } = await start(exampleFolder());
    const script = /```sh\n(.*?)```/s
      .exec(readText(REPOSITORY, 'docs/api.md'))[1]
      .replace('http://127.0.0.1:5111/', url);
    const { stdout, stderr } = spawnSync('sh', ['-ec', script], { encoding: 'utf8', env: { PATH: process.env.PATH } });
    expect(JSON.parse(stdout), stderr).toMatchObject({
      title: 'Recover from a hang',
      edit: { files: [{ change: 'changed' }] },
    });
  });
});
