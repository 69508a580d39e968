import { describe, expect, it } from 'vitest';
import {
  DRAIN_ID,
  document,
  FILL_ID,
  hostileFolder,
  longDocument,
  node,
  requirement,
  tankFolder,
} from '../../pages/projects.js';
import { plumbline } from '../../support/command.js';
import { changeFile, folder } from '../../support/folders.js';
import { apiOn } from './client.js';

describe('the API of a project with some of everything', async () => {
  const root = tankFolder();
  const { app, call, get, ids } = await apiOn(root);

  it('gives a node by its UID, with its fields, links and ETag', async () => {
    const { json, etag } = await call('GET', 'nodes/SW-1');
    expect(json).toMatchObject({
      id: 'SW-1',
      fields: { UID: 'SW-1', TITLE: 'Stop filling', STATEMENT: 'The software shall close the inlet at **90%**.' },
      relations: [{ type: 'Parent', value: 'SYS-1', role: 'Refines' }],
      parents: [{ id: 'SYS-1', role: 'Refines', suspect: null }],
      children: [{ id: FILL_ID }, { id: DRAIN_ID }],
      document: 'docs/software.sdoc',
      verdict: 'failed',
    });
    expect(etag).toBe(`"${json.revision}"`);
  });

  it('gives a requirement in source by its MID, with its code and tests', async () => {
    expect(await get(`nodes/${FILL_ID}`)).toMatchObject({
      path: 'src/tank.c',
      drift: 'drifted',
      code: [{ path: 'src/tank.c', begin: 3, end: 18, name: 'tank_fill' }],
      tests: [{ id: 'T-1', verdict: 'passed' }],
    });
  });

  it('lists documents, and the nodes of one with those that it includes', async () => {
    const { items } = await get('documents');
    expect(items.map(({ path, includedIn }) => [path, includedIn])).toEqual([
      ['docs/driver.sdoc', null],
      ['docs/parts/alarms.sdoc', 'docs/software.sdoc'],
      ['docs/software.sdoc', null],
      ['docs/system.sdoc', null],
    ]);
    expect((await get('documents/docs%2Fsystem.sdoc')).header).toEqual({
      TITLE: 'System',
      VERSION: '2.1',
      ROOT: 'True',
    });
    expect(await ids('nodes?document=docs/software.sdoc&kind=requirement')).toEqual(['SW-1', 'SW-2', 'SW-10']);
    expect(await ids('nodes?type=TEST')).toEqual(['T-1', 'T-2']);
  });

  it('lists relations from either end', async () => {
    expect((await get('relations?to=SYS-2')).items).toMatchObject([
      { from: 'SW-2', to: 'SYS-2', role: 'Refines', suspect: 'parent-changed', path: 'docs/software.sdoc' },
    ]);
    expect((await get('relations?from=T-1&type=File')).items).toMatchObject([
      { value: 'tests/tank_test.c', function: 'fill_stops', to: null },
    ]);
  });

  it('searches, and runs queries', async () => {
    expect(await ids('search?q=overflow')).toEqual(['SYS-1']);
    expect(await ids(`search?q=${encodeURIComponent('水位')}`)).toEqual(['SYS-11']);
    expect(await ids(`query?q=${encodeURIComponent('node["STATUS"] == "Draft"')}`)).toEqual(['SYS-2']);
    expect((await get(`query?q=${encodeURIComponent('node["STATSU"] == "Draft"')}`)).warnings).toEqual([
      expect.stringContaining('STATUS'),
    ]);
    expect(await call('GET', 'query?q=node.is_')).toMatchObject({
      status: 400,
      json: { error: expect.stringContaining('character') },
    });
  });

  it('has the nodes behind each count of the coverage', async () => {
    const { counts, items } = await get('coverage');
    expect(counts).toMatchObject({ requirement: 9, drifted: 1, test: 2 });
    for (const [measure, count] of Object.entries(counts)) {
      expect((await get(`nodes?is=${measure}`)).total).toBe(count);
      expect((await get(`nodes?is=${measure}&document=${items[1].path}`)).total).toBe(items[1].counts[measure]);
    }
    const { items: sources } = await get('coverage/sources');
    expect(sources.find(({ path }) => path === 'src/tank.c')).toMatchObject({
      functions: 3,
      tracedFunctions: 2,
      measuredLines: 3,
      runLines: 2,
      nodes: [FILL_ID, DRAIN_ID],
    });
  });

  it('has the diagnostics of the command', async () => {
    const { diagnostics } = JSON.parse(plumbline(root, 'check', '--format', 'json').stdout);
    expect((await get('diagnostics')).items).toEqual(diagnostics);
    expect((await get('diagnostics?code=drift')).items).toMatchObject([{ node: FILL_ID }]);
  });

  it('lists drift, and on request what changed', async () => {
    expect((await get('drift')).items).toMatchObject([
      { kind: 'drifted', node: FILL_ID },
      { kind: 'suspect-link', child: 'SW-2', parent: 'SYS-2' },
    ]);
    const [{ commit, changes }] = (await get('drift?kind=drifted&explain=true')).items;
    expect([commit.subject, changes[0].after]).toEqual(['Review the tank', expect.stringContaining('level < 95')]);
  });

  it.each([
    ['nodes/SW-3', 404, 'SW-'],
    ['nodes/DOC-DRV', 404, 'No node'],
    ['documents/..%2F..%2Fetc%2Fpasswd', 404, 'no document'],
    ['nodes?document=none.sdoc', 404, 'no document'],
    ['nodes?knd=text', 400, 'knd'],
    ['nodes?kind=txt', 400, 'requirement, section, text'],
    ['nodes?limit=1001', 400, '1000'],
    ['nodes?offset=-1', 400, 'offset'],
    ['search', 400, "'q'"],
  ])('answers %s with %i', async (address, status, words) => {
    expect(await call('GET', address)).toMatchObject({ status, json: { error: expect.stringContaining(words) } });
  });

  it.each([
    ['GET', '/api/v1/none', 404],
    ['DELETE', '/api/v1/coverage', 404],
    ['GET', '/api/v1/nodes/%E0%A4%A', 400],
  ])('answers %s %s in JSON too', async (method, url, status) => {
    const reply = await app.inject({ method, url });
    expect([reply.statusCode, Object.keys(reply.json())]).toEqual([status, ['error']]);
  });

  it('describes every route, each under a name of its own', async () => {
    const { openapi, paths, components } = (await app.inject('/api/v1/openapi.json')).json();
    const described = Object.entries(paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, { operationId, summary }]) => ({
        route: `${method.toUpperCase()} ${path.replace(/\{(\w+)\}/g, ':$1')}`,
        operationId,
        summary,
      })),
    );
    const routes = app.routeList.filter(({ method, url }) => method !== 'HEAD' && url.startsWith('/api/'));
    expect(openapi).toBe('3.1.0');
    expect(paths['/api/v1/nodes/{id}'].patch.parameters).toContainEqual(
      expect.objectContaining({ name: 'if-match', required: true }),
    );
    expect(described.map(({ route }) => route).sort()).toEqual(
      routes.map(({ method, url }) => `${method} ${url}`).sort(),
    );
    expect(new Set(described.filter(({ summary }) => summary).map(({ operationId }) => operationId)).size).toBe(
      routes.length,
    );
    const references = [...JSON.stringify([paths, components]).matchAll(/"\$ref":"([^"]*)"/g)].map(
      ([, target]) => target,
    );
    expect(new Set(references)).toEqual(
      new Set(Object.keys(components.schemas).map((name) => `#/components/schemas/${name}`)),
    );
  });
});

it('reaches every node and document by the name that it gives them, however odd', async () => {
  const twins = folder({
    'a.sdoc': document('A', [
      requirement('A/1 (b)', 'One', 'First.'),
      requirement('A/1 (b)', 'Two', 'Second.'),
      node('TEXT', { STATEMENT: 'Nameless.' }),
      requirement('L'.repeat(300), 'Long', 'Third.'),
    ]),
  });
  for (const root of [hostileFolder(), twins]) {
    const { get } = await apiOn(root);
    const { items } = await get('nodes');
    expect(new Set(items.map(({ id }) => id)).size).toBeGreaterThanOrEqual(4);
    for (const item of items) expect(await get(`nodes/${encodeURIComponent(item.id)}`)).toEqual(item);
    for (const item of (await get('documents')).items)
      expect(await get(`documents/${encodeURIComponent(item.path)}`)).toEqual(item);
  }
});

it('lists a relation that leads nowhere, and says that the project has errors', async () => {
  const { get } = await apiOn(
    folder({
      'a.sdoc': document('A', [
        requirement('A-1', 'One', 'First.'),
        requirement('A-2', 'Two', 'Second.', 'A-1', 'GONE'),
      ]),
    }),
  );
  expect(await get('relations?broken=true')).toMatchObject({
    items: [{ from: 'A-2', value: 'GONE', to: null, line: 16 }],
    projectErrors: 1,
  });
  expect((await get('relations?broken=false')).items).toMatchObject([{ to: 'A-1' }]);
});

it('pages a list without a gap or a repeat, and refuses to go on after a change', async () => {
  const root = folder({ 'a.sdoc': longDocument(250) });
  const { get, call, workspace } = await apiOn(root);
  const pages = [await get('nodes?kind=requirement')];
  while (pages.at(-1).next) pages.push(await get(pages.at(-1).next));
  expect(pages.map(({ items, total }) => [items.length, total])).toEqual([
    [100, 250],
    [100, 250],
    [50, 250],
  ]);
  expect(pages.flatMap(({ items }) => items.map(({ id }) => id))).toEqual(
    Array.from({ length: 250 }, (_, n) => `R-${n + 1}`),
  );
  changeFile(root, 'a.sdoc', 'Rule 1\n', 'First rule\n');
  await workspace.reload();
  expect((await call('GET', pages[0].next)).status).toBe(409);
});
