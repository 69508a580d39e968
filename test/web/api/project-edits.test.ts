import { expect, it } from 'vitest';
import { bytesOf } from '../../browser/edit/bytes.mjs';
import { document, grammar, node, PNG, requirement, tankFolder } from '../../pages/projects.js';
import { changeFile, exampleFolder, folder, readText } from '../../support/folders.js';
import { apiOn } from './client.js';

const ONE = requirement('A-1', 'One', 'First.');

it('makes, changes, renames and deletes a document', async () => {
  const root = folder({ 'a.sdoc': document('A', [ONE]) });
  const { call, post, patch } = await apiOn(root);
  const made = await post('documents', { path: 'more/b', title: 'B' });
  expect([made.status, made.headers.location]).toEqual([201, '/api/v1/documents/more%2Fb.sdoc']);
  const settings = { header: { VERSION: '2' }, metadata: [{ name: 'OWNER', value: 'QA' }] };
  const { etag } = await patch(made.headers.location, settings, made.etag);
  expect(readText(root, 'more/b.sdoc')).toBe('[DOCUMENT]\nTITLE: B\nVERSION: 2\nMETADATA:\n  OWNER: QA\n');
  expect((await patch(made.headers.location, settings, made.etag)).status).toBe(412);
  expect((await patch(made.headers.location, { header: { VERSOIN: '3' } })).status).toBe(400);
  expect((await patch(made.headers.location, { header: { TITLE: null } })).status).toBe(422);
  expect((await patch(made.headers.location, { header: { VERSION: null } }, etag)).json.header).toEqual({ TITLE: 'B' });
  for (const path of ['../out.sdoc', '.git/x.sdoc', 'a.sdoc'])
    expect((await post('documents/more%2Fb.sdoc/rename', { path })).status).toBe(422);
  expect((await post('documents/more%2Fb.sdoc/rename', { path: 'c.sdoc' })).json.edit.files).toMatchObject([
    { change: 'added' },
    { change: 'removed' },
  ]);
  expect((await call('DELETE', 'documents/a.sdoc', { match: '*' })).status).toBe(422);
  expect((await call('DELETE', 'documents/a.sdoc?recursive=true', { match: '*' })).json.deleted).toEqual(['A-1']);
  expect(Object.keys(bytesOf(root))).toEqual(['c.sdoc']);
});

it('replaces a grammar, and the nodes follow a renamed field and a new order', async () => {
  const withFields = (fields, values) =>
    document('A', [grammar({ REQUIREMENT: { fields, relations: ['Parent'] } }), node('REQUIREMENT', values)]);
  const root = folder({
    'a.sdoc': withFields(['UID', 'OWNER', 'RISK', 'STATEMENT'], {
      UID: 'A-1',
      OWNER: 'QA',
      RISK: 'Low',
      STATEMENT: 'First.',
    }),
  });
  const { call } = await apiOn(root);
  const { json, etag } = await call('GET', 'documents/a.sdoc/grammar');
  const put = (elements, match) => call('PUT', 'documents/a.sdoc/grammar', { body: { elements }, match });
  expect((await put(json.elements, etag)).json.edit.id).toBe(null);
  const elements = JSON.parse(JSON.stringify(json.elements, (key, value) => (key === 'was' ? undefined : value)));
  const element = elements.find(({ tag }) => tag === 'REQUIREMENT');
  const [uid, owner, risk, statement] = element.fields;
  element.fields = [uid, risk, statement];
  expect((await put(elements, etag)).status).toBe(422);
  element.fields = [uid, risk, { ...owner, name: 'TEAM', was: 'OWNER' }, statement];
  expect((await put(elements, etag)).status).toBe(200);
  expect(readText(root, 'a.sdoc')).toBe(
    withFields(['UID', 'RISK', 'TEAM', 'STATEMENT'], { UID: 'A-1', RISK: 'Low', TEAM: 'QA', STATEMENT: 'First.' }),
  );
  expect((await put(elements, etag)).status).toBe(412);
});

it('accepts what was listed, and nothing that has changed since', async () => {
  const root = tankFolder();
  changeFile(root, 'docs/driver.sdoc', '- TYPE: Parent\n  VALUE: SW-2\n', '');
  const { get, post } = await apiOn(root);
  const kinds = async () => (await get('drift')).items.map(({ kind }) => kind);
  const { items, seenOfAll } = await get('drift');
  const seen = (kind) => items.find((item) => item.kind === kind).seen;
  changeFile(root, 'src/tank.c', 'level < 95', 'level < 99');
  const before = bytesOf(root);
  for (const stale of [seen('drifted'), seenOfAll])
    expect((await post('drift/accept', { seen: stale })).status).toBe(409);
  expect(bytesOf(root)).toEqual(before);
  for (const kind of ['suspect-link', 'removed-link'])
    expect((await post('drift/accept', { seen: seen(kind) })).status).toBe(200);
  expect(await kinds()).toContain('drifted');
  expect(await kinds()).not.toContain('removed-link');
  await post('drift/accept', { seen: (await get('drift')).seenOfAll });
  expect(await kinds()).toEqual([]);
});

it('lists and accepts the link to a formal model whose requirement has changed', async () => {
  const { get, post, patch } = await apiOn(exampleFolder());
  await post('drift/accept', { seen: (await get('drift')).seenOfAll });
  const [{ from }] = (await get('relations?type=File')).items.filter(({ value }) => value.endsWith('.dot'));
  await patch(`nodes/${from}`, { fields: { STATEMENT: 'It shall do something else.' } });
  const { items } = await get('drift?kind=suspect-model');
  expect(items).toMatchObject([{ node: from, model: 'docs/example/models/feeding.dot' }]);
  await post('drift/accept', { seen: items[0].seen });
  expect((await get('drift?kind=suspect-model')).total).toBe(0);
});

it('assigns IDs, renames one, and formats', async () => {
  const root = folder({ 'a.sdoc': `${document('A', [node('REQUIREMENT', { TITLE: 'One' })])}\n\n\n` });
  const { post } = await apiOn(root);
  expect((await post('assign')).json.edit.notes).toEqual([expect.stringContaining('REQ-1')]);
  expect((await post('rename', { from: 'REQ-2', to: 'A-1' })).status).toBe(422);
  await post('rename', { from: 'REQ-1', to: 'A-1' });
  await post('format');
  expect(readText(root, 'a.sdoc')).toBe(document('A', [node('REQUIREMENT', { UID: 'A-1', TITLE: 'One' })]));
});

it('takes an image, and imports and merges a spreadsheet', async () => {
  const root = folder({ 'a.sdoc': document('A', [ONE]) });
  const { post, get } = await apiOn(root);
  const { json } = await post('documents/a.sdoc/images?name=../dot.png', PNG);
  expect([json.path, bytesOf(root)[json.path]]).toEqual([
    expect.stringMatching(/^_assets\/dot-\w+\.png$/),
    PNG.toString('latin1'),
  ]);
  expect((await post('documents/a.sdoc/images?name=x.png', Buffer.from('<html>'))).status).toBe(422);
  const sheet = (title) => Buffer.from(`UID,TITLE,STATEMENT\nB-1,${title},Second.\n`);
  expect((await post('import?name=b.csv&folder=..', sheet('Two'))).status).toBe(422);
  expect((await post('import?name=b.csv&folder=in', sheet('Two'))).json.edit.files).toEqual([
    { path: 'in/b.sdoc', change: 'added' },
  ]);
  expect((await post('import?name=b.csv&folder=in', sheet('Other'))).status).toBe(422);
  expect((await post('merge?name=b.csv', sheet('Deux'))).status).toBe(200);
  expect((await get('nodes/B-1')).title).toBe('Deux');
});

it('tells a listener of each saved change before the next begins', async () => {
  const root = folder({ 'a.sdoc': document('A', [ONE]) });
  const { app, patch, post } = await apiOn(root);
  const heard = [];
  app.changes.onSaved(async ({ request, label, files }) => {
    await new Promise((resolve) => setTimeout(resolve, 30));
    heard.push([request.method, label, files[0].after.toString() === readText(root, 'a.sdoc')]);
  });
  const [, { json }] = await Promise.all(
    [{ TITLE: 'Uno' }, { STATUS: 'Draft' }, { STATUS: 'Draft' }].map((fields) => patch('nodes/A-1', { fields })),
  );
  await patch('nodes/A-1?dryRun=true', { fields: { TITLE: 'Eins' } });
  expect(heard).toEqual([
    ['PATCH', 'Edited A-1', true],
    ['PATCH', 'Edited A-1', true],
  ]);
  await post(`edits/${json.edit.id}/undo`);
  expect(heard.at(-1)).toEqual(['POST', 'Undo: Edited A-1', true]);
});
