import { beforeAll, describe, expect, it } from 'vitest';
import { HOSTILE, HOSTILE_NAME, hostileFolder } from '../pages/projects.js';
import { answered, describeInBrowser, eventually, open, PUBLISHERS, texts } from './browser.js';

const NAME = encodeURIComponent(HOSTILE_NAME);
const ASKED = encodeURIComponent(HOSTILE);

const injected = (page) => page.evaluate(() => [window.ran, document.querySelectorAll('body script, img').length]);

describeInBrowser('script tags and quotes', () => {
  describe.each(Object.keys(PUBLISHERS))('%s', (mode) => {
    let site = '';
    beforeAll(async () => {
      site = await PUBLISHERS[mode](hostileFolder());
    });

    it('come out as text in every field, title, file name and query', async () => {
      const page = await open(`${site}index.html`);
      for (const address of [
        'index.html',
        ...['', '-TABLE', '-TRACE', '-DEEP-TRACE'].map((screen) => `project/${NAME}/${NAME}${screen}.html`),
        `_source_files/src/${NAME}.c.html`,
        'graph.html?node=H-1',
        `graph.html?node=${ASKED}x`,
        'traceability_matrix.html',
        `traceability_matrix.html?columns=${ASKED}`,
        'requirements_coverage.html',
        'tree_map.html',
        'source_coverage.html',
        'project_statistics.html',
        'problems.html',
        `search.html?q=${ASKED}`,
        `search.html?q=node.is_root ${ASKED}`,
        `search.html?${['document', 'type', 'status', 'is', 'in', 'page'].map((name) => `${name}=${ASKED}`).join('&')}`,
      ]) {
        await page.goto(site + address);
        await answered(page);
        expect(await injected(page), address).toEqual([undefined, 0]);
        expect(await page.locator('main').textContent(), address).toContain(HOSTILE);
        expect(await page.title()).toContain(HOSTILE);
      }
    });

    it('leave links, previews and the quick search working', async () => {
      const page = await open(`${site}index.html`);
      await page.locator('.coverage .named a').first().click();
      await page.locator('#H-2 .relations a.ref').hover();
      await eventually(() => texts(page, '.preview:visible .title')).toEqual([`H-1 ${HOSTILE}`]);
      await page.locator('#H-1 .code-ref').click();
      await eventually(() => texts(page, 'h1')).toEqual([`src/${HOSTILE_NAME}.c`]);
      await page.waitForLoadState();
      await page.keyboard.press('/');
      await page.keyboard.insertText(HOSTILE);
      await page.locator('dialog .hits').waitFor();
      expect(await injected(page)).toEqual([undefined, 0]);
    });
  });
});
