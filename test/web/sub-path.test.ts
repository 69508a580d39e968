import { describe, expect, it } from 'vitest';
import { crawl } from '../pages/crawl.js';
import { tankFolder } from '../pages/projects.js';
import { addAccounts } from '../support/accounts.js';
import { git } from '../support/command.js';
import { appOn } from './app.js';
import { signedIn, visitor } from './visitor.js';

describe('the pages', async () => {
  const root = tankFolder();
  git(root, 'tag', '--annotate', 'v1', '--message', 'The first');
  await addAccounts(root);
  const hosting = { anonymous: true, publicUrl: new URL('http://localhost/project/') };
  const { app, workspace } = await appOn(root, { hosting });
  const CONTROLS = /data-(?:dialog|change|add|node|menu)=|_edit\/|editing\.(?:js|css)/;

  it.each([
    ['anonymous', false],
    ['viewer', false],
    ['editor', true],
  ])('for %s stay under a sub-path, with no broken link, and have controls: %s', async (login, hasControls) => {
    const person = login === 'anonymous' ? visitor(app) : await signedIn(app, login);
    const withControls = [];
    async function read({ pathname, search }) {
      // These are slow to make, or many and all alike.
      if (
        /_downloads\/|(?:sign-in|search\.html)\?.|_at\/[^/]+\/(?!index|project\/docs\/\w+\.html)|(?:graph|history)\.html\?node=(?!SW-1$)/.test(
          pathname + search,
        )
      )
        return '';
      const { statusCode, body, headers } = await person.get(pathname.slice('/project/'.length) + search);
      if (headers['content-type']?.startsWith('text/html') && CONTROLS.test(body)) withControls.push(pathname);
      return statusCode === 200 ? body : undefined;
    }
    const { broken, reached } = await crawl('http://localhost/project/', read, workspace.current.project.graph.targets);
    expect([broken, withControls.length > 0]).toEqual([[], hasControls]);
    expect(reached.map((address) => address.split('?')[0])).toEqual(
      expect.arrayContaining([
        'drift.html',
        'project/docs/system.html',
        'changes.html',
        'history.html',
        '_at/v1/index.html',
      ]),
    );
  });

  it('keep the sub-path in parts, previews, redirects and the page for an unknown address', async () => {
    const editor = await signedIn(app, 'editor');
    const text = '[LINK: SW-1]\n\n.. image:: _assets/dot.png';
    const replies = [
      await editor.get('_parts/quick?q=tank'),
      await editor.get('_parts/graph?node=SW-1'),
      await editor.get('no/such/page.html'),
      await editor.get(`_edit/delete?node=${encodeURIComponent('docs/system.sdoc#SYS-1')}`),
      await editor.post('_edit/preview', { document: 'docs/system.sdoc', markup: 'RST', text }),
    ];
    for (const { body } of replies) {
      const links = [...body.matchAll(/ (?:href|src|action)="([^"#][^"]*)"/g)].map(([, link]) =>
        link.replaceAll('&amp;', '&'),
      );
      expect(links.length).toBeGreaterThan(0);
      for (const link of links)
        expect([link, (await editor.get(link.replace(/^\/project\/|#.*/g, ''))).statusCode]).toEqual([
          expect.stringMatching(/^\/project\//),
          200,
        ]);
    }
    expect((await editor.get('?a=SW-1')).headers.location).toBe('/project/project/docs/software.html#SW-1');
    expect((await editor.get('api/v1/nodes?limit=1')).json().next).toMatch(
      /^\/project\/api\/v1\/nodes\?limit=1&offset=1&/,
    );
    expect((await editor.get('api/v1/openapi.json')).json().servers).toEqual([{ url: 'http://localhost/project' }]);
  });

  it('are not served outside the sub-path', async () => {
    expect((await app.inject('/project?a=SW-1')).headers.location).toBe('/project/?a=SW-1');
    for (const url of ['/', '/index.html', '/api/v1/nodes', '/projects/index.html'])
      expect(await app.inject(url)).toMatchObject({
        statusCode: 404,
        body: expect.stringContaining('under /project/'),
      });
  });
});
