import { hostname } from 'node:os';
import { describe, expect, it } from 'vitest';
import { folder } from '../support/folders.js';
import { appOn } from './app.js';

/** An application with a changing route that knows nothing of the guards, and what a page of its own would send. */
async function guarded(options = {}) {
  const { app } = await appOn(folder(), options);
  const reached = [];
  app.route({
    method: ['POST', 'PUT', 'PATCH', 'DELETE'],
    url: '/later',
    handler: async () => String(reached.push(1)),
  });
  async function visit() {
    const { body, headers } = await app.inject('/_edit/token');
    return { 'x-csrf-token': body, cookie: headers['set-cookie'].split(';')[0] };
  }
  const own = { ...(await visit()), host: 'localhost:5111', origin: 'http://localhost:5111' };
  async function send(changed = {}, method = 'POST') {
    const headers = Object.fromEntries(Object.entries({ ...own, ...changed }).filter(([, value]) => value));
    return (await app.inject({ method, url: '/later', headers })).statusCode;
  }
  return { app, send, visit, reached };
}

describe('the Host header', () => {
  it.each([
    ['0.0.0.0', 'localhost:5111', 200],
    ['0.0.0.0', '192.0.2.7:5111', 200],
    ['::', '[2001:db8::7]:5111', 200],
    ['0.0.0.0', `${hostname().toUpperCase()}:5111`, 200],
    ['0.0.0.0', 'Specs.Example.:443', 200],
    ['0.0.0.0', 'other.example', 403],
    ['0.0.0.0', '192.0.2.7.other.example', 403],
    ['build.example', 'build.example:5111', 200],
    ['127.0.0.1', 'specs.example', 200],
    ['127.0.0.1', '192.0.2.7', 403],
    ['::1', 'other.example', 403],
  ])('listening on %s, with specs.example allowed: %s gives %i', async (listensOn, host, status) => {
    const { app } = await appOn(folder(), { host: listensOn, readOnly: true, allowHosts: ['specs.example'] });
    expect((await app.inject({ url: '/', headers: { host } })).statusCode).toBe(status);
  });
});

describe('a route that changes something', () => {
  it("takes a request from one of the server's own pages, or from a program with a token", async () => {
    const { send } = await guarded({ allowHosts: ['specs.example'] });
    expect(await send({ 'sec-fetch-site': 'same-origin' })).toBe(200);
    expect(await send({ origin: '' })).toBe(200);
    expect(await send({ origin: 'https://specs.example' })).toBe(200);
  });

  it.each([
    { origin: 'https://other.example' },
    { origin: 'http://localhost:3000' },
    { origin: 'null' },
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site' },
    { host: 'other.example', origin: 'http://other.example' },
    { 'x-csrf-token': '' },
    { 'x-csrf-token': 'made-up' },
    { cookie: '' },
  ])('refuses %j', async (headers) => {
    const { send, reached } = await guarded();
    for (const method of ['POST', 'PUT', 'PATCH', 'DELETE']) expect(await send(headers, method)).toBe(403);
    expect(reached).toEqual([]);
  });

  it("refuses another browser's token, and keeps the secret from scripts and other sites", async () => {
    const { app, send, visit } = await guarded();
    expect(await send({ cookie: (await visit()).cookie })).toBe(403);
    expect((await app.inject('/_edit/token')).headers['set-cookie']).toMatch(/; HttpOnly; SameSite=Strict$/);
  });

  it('refuses everything with --read-only', async () => {
    const { send, reached } = await guarded({ readOnly: true });
    expect([await send(), reached]).toEqual([403, []]);
  });
});
