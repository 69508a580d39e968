import { once } from 'node:events';
import { expect, it, onTestFinished } from 'vitest';
import { PNG } from '../pages/projects.js';
import { addAccounts } from '../support/accounts.js';
import { changeFile, folder, REPOSITORY, readText } from '../support/folders.js';
import { freePort, NGINX, startNginx } from '../support/nginx.js';
import { startProvider } from '../support/provider.js';
import { describeWith } from '../support/tools.js';
import { start } from '../web/app.js';
import { describeInBrowser, open } from './browser.js';
import { KETTLE, person } from './edit/support.js';

const MANUAL = readText(REPOSITORY, 'docs/hosting.md');

describeWith('nginx', NGINX, "the manual's nginx block and command", () =>
  describeInBrowser('in a browser', () => {
    it('serve single sign-on, reading, editing and live updates under a sub-path, also across a restart', async () => {
      const root = folder(KETTLE);
      await addAccounts(root);
      const provider = await startProvider();
      onTestFinished(() => provider.server.stop());
      provider.claims = { sub: '42', name: 'The engineer', email: 'engineer@example.org', roles: ['editor'] };
      const [inner, outer] = [await freePort(), await freePort()];
      const local = (text) => text.replace('5111', inner).replace('https://example.org', `https://localhost:${outer}`);
      const flags = local(/^ExecStart=.* \/srv\/requirements (.*)$/m.exec(MANUAL)[1]).split(' ');
      const serve = () => start(root, [], [...flags, '--oidc-issuer', provider.url, '--oidc-client-id', 'plumbline']);
      const { child } = await serve();
      await startNginx(local(/```nginx\n(.*?)```/s.exec(MANUAL)[1]), outer);

      const site = `https://localhost:${outer}/requirements/`;
      const expected = /status of 50[23]|ERR_INCOMPLETE_CHUNKED_ENCODING/;
      const page = await open(`${site}project/kettle.html#K-2`, {
        ignoreHTTPSErrors: true,
        expected,
        alsoAt: provider.url,
      });
      const outside = [];
      page.on('request', (request) => request.url().startsWith(site) || outside.push(new URL(request.url()).origin));
      await page.getByRole('link', { name: 'Use single sign-on' }).click();
      await page.locator('.avatar').waitFor();
      expect(page.url()).toBe(`${site}project/kettle.html#K-2`);

      const { edit, field, save, menu, form, done } = person(page);
      await edit('K-2');
      await field('Title').fill('Halt');
      const large = Buffer.concat([PNG, Buffer.alloc(2 * 2 ** 20)]);
      await form
        .locator('[type=file]')
        .first()
        .setInputFiles({ name: 'dot.png', mimeType: 'image/png', buffer: large });
      await page.waitForFunction(() => document.querySelector('.rendered img')?.naturalWidth === 1);
      await save();
      expect(readText(root, 'kettle.sdoc')).toMatch(/TITLE: Halt.*_assets\/dot-/s);
      await done(() => menu('K-3', 'Duplicate'));
      expect(readText(root, 'kettle.sdoc')).toContain('UID: K-4');

      changeFile(root, 'kettle.sdoc', 'boil water', 'boil milk');
      await page.getByText('boil milk').waitFor();
      child.kill('SIGTERM');
      await Promise.all([once(child, 'exit'), page.waitForResponse((response) => response.status() === 502)]);
      changeFile(root, 'kettle.sdoc', 'boil milk', 'boil tea');
      await serve();
      await page.getByText('boil tea').waitFor();

      await page.getByRole('button', { name: 'Search' }).click();
      await page.keyboard.type('latch');
      await page.locator('dialog .hits a').click();
      await page.waitForURL(`${site}project/lid.html#L-1`);
      expect(outside).toEqual([provider.url]);
    });
  }),
);
