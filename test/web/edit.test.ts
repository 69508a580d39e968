import { readdirSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { MAX_IMAGE_BYTES } from '../../server/edit/index.js';
import { startServer } from '../../server/web/server.js';
import { document, PNG, requirement } from '../pages/projects.js';
import { folder, readText, writeFiles } from '../support/folders.js';
import { textOf } from './app.js';
import { clientOf } from './client.js';

const TEXT = document('A', [
  requirement('A-1', 'Kettle', 'It boils.'),
  '[TEXT]\nSTATEMENT: One',
  '[TEXT]\nSTATEMENT: Two',
]);

async function served(options = {}) {
  const root = folder({ 'a.sdoc': TEXT, '../outside.png': PNG });
  const server = await startServer({ paths: [root], port: 0, ...options });
  onTestFinished(() => server.close());
  const { headers, edit } = await clientOf(server.url);
  async function send(path, sent) {
    const body = sent instanceof FormData ? sent : new URLSearchParams(sent);
    const response = await fetch(`${server.url}_edit/${path}`, sent && { method: 'POST', headers, body });
    return [response.status, textOf(await response.text())];
  }
  const expectUntouched = () => expect([readdirSync(root), readText(root, 'a.sdoc')]).toEqual([['a.sdoc'], TEXT]);
  return { root, send, edit, expectUntouched };
}

function upload(bytes) {
  const body = new FormData();
  body.append('image', new Blob([bytes]), '../../dot.png');
  return body;
}

describe('the routes for editing', () => {
  it('refuse an image that is too large, and keep a small one in _assets whatever its name', async () => {
    const { root, send, expectUntouched } = await served();
    const large = upload(Buffer.concat([PNG, Buffer.alloc(MAX_IMAGE_BYTES)]));
    expect(await send('image?document=a.sdoc', large)).toEqual([413, 'An image may have at most 10 MB.']);
    expectUntouched();
    expect((await send('image?document=a.sdoc', upload(PNG)))[0]).toBe(200);
    expect(readdirSync(`${root}/_assets`)).toEqual([expect.stringMatching(/^dot-\w+\.png$/)]);
  });

  it.each(['../outside.png', 'a.sdoc'])('show no %s in a preview', async (path) => {
    const { send } = await served();
    expect((await send(`image?document=a.sdoc&path=${path}`))[0]).toBe(404);
  });

  const NODE = {
    document: 'a.sdoc',
    type: 'REQUIREMENT',
    node: 'a.sdoc#A-1',
    revision: 'x',
    base: '{"fields":[],"relations":[]}',
  };
  it.each([
    ['node', {}, 400],
    ['node', { ...NODE, base: 'null' }, 422],
    ['node', { ...NODE, base: '{"fields":[1],"relations":[]}' }, 422],
    ['node', { ...NODE, 'field.name': 'TITLE' }, 422],
    ['new-node', { ...NODE, form: 'x', type: 'NONE' }, 422],
    ['new-node', { ...NODE, form: 'x', document: 'none.sdoc' }, 422],
    ['step', { node: 'a.sdoc#A-1', revision: 'old', step: 'down' }, 409],
    ['step', { node: 'a.sdoc#A-1', revision: 'old', step: 'aside' }, 400],
    ['delete', { node: 'a.sdoc#A-1', seen: 'another' }, 422],
    ['delete-document', { document: 'a.sdoc', seen: 'another' }, 422],
    ['new-document', { title: 'Out', path: '../out.sdoc' }, 422],
    ['rename-document', { document: 'a.sdoc', path: '.git/a.sdoc' }, 422],
    ['accept', { kind: 'all', seen: 'another' }, 422],
    ['undo', { id: 'none' }, 422],
    ['node?node=a.sdoc%23NONE', undefined, 400],
    ['grammar?document=none.sdoc', undefined, 400],
  ])('refuse %s with %j', async (path, body, status) => {
    const { send, expectUntouched } = await served();
    expect((await send(path, body))[0]).toBe(status);
    expectUntouched();
  });

  it('save to a text with no ID after another has come before it', async () => {
    const { root, edit } = await served();
    const shifted = TEXT.replace('[TEXT]', '[TEXT]\nSTATEMENT: Zero\n\n[TEXT]');
    const status = await edit('a.sdoc#text-2', 'STATEMENT', (text) => {
      writeFiles(root, { 'a.sdoc': shifted });
      return `${text} more`;
    });
    expect([status, readText(root, 'a.sdoc')]).toEqual([200, shifted.replace('Two', 'Two more')]);
  });

  it('are all refused with --read-only', async () => {
    const { send, expectUntouched } = await served({ readOnly: true });
    for (const [path, body] of [
      ['new-document', { title: 'B', path: 'b' }],
      ['image?document=a.sdoc', upload(PNG)],
    ]) {
      expect(await send(path, body)).toEqual([403, expect.stringContaining('--read-only')]);
    }
    expect((await send('node?node=a.sdoc%23A-1'))[0]).toBe(404);
    expectUntouched();
  });
});
