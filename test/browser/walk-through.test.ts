import { beforeAll, describe, expect, it } from 'vitest';
import { exampleFolder } from '../support/folders.js';
import { describeInBrowser, eventually, inSight, open, PUBLISHERS, texts } from './browser.js';

describeInBrowser('the example, as a new user meets it', () => {
  describe.each(Object.keys(PUBLISHERS))('%s', (mode) => {
    let site = '';
    beforeAll(async () => {
      site = await PUBLISHERS[mode](exampleFolder());
    });

    it('goes from a system requirement down to its C function, and back', async () => {
      const page = await open(`${site}index.html`);
      await page.getByRole('link', { name: 'System requirements' }).click();
      await page.locator('#SYS-3 .relations').getByRole('link', { name: 'SW-3' }).click();
      await page.locator('#SW-3 .relations').getByRole('link', { name: 'wdt_stop' }).click();
      await page.locator('#DRV-3 .code-ref').click();
      await page.waitForURL(/_source_files\/src\/wdt\.c\.html#L\d+$/);
      const stretch = page.locator('.lines:has(:target)');
      expect(await stretch.textContent()).toContain('enum wdt_result wdt_stop(');
      expect(await stretch.locator('.hljs-keyword').count()).toBeGreaterThan(0);

      await stretch.getByRole('link', { name: 'DRV-3' }).click();
      await page.locator('#DRV-3 .relations').getByRole('link', { name: 'SW-3' }).click();
      await page.locator('#SW-3 .relations').getByRole('link', { name: 'SYS-3' }).click();
      await eventually(() => inSight(page, 'SYS-3')).toBe(true);
    });

    it('finds a requirement as one types, and follows it to its parent, by keyboard alone', async () => {
      const page = await open(`${site}index.html`);
      await page.keyboard.press('/');
      await page.keyboard.type('timeout rang');
      await page.keyboard.press('Enter');
      await page.waitForURL(/2-software\.html#SW-1$/);
      await page.waitForLoadState();
      const focused = () => page.evaluate(() => document.activeElement.textContent);
      for (let presses = 0; presses < 10 && !(await focused()).startsWith('SYS-1'); presses++) {
        await page.keyboard.press('Tab');
      }
      await page.keyboard.press('Enter');
      await page.waitForURL(/1-system\.html#SYS-1$/);
      await eventually(() => texts(page, '.node:target h3')).toEqual(['1.1 Reset on a stalled control loop']);
    });

    it('shows requirement text on the first screen of each document', async () => {
      const page = await open(`${site}index.html`);
      const hrefs = await page.locator('.coverage .named a').evaluateAll((links) => links.map(({ href }) => href));
      expect(hrefs.length).toBeGreaterThan(2);
      for (const href of hrefs) {
        await page.goto(href);
        const { y, width } = await page.locator('.node.requirement .prose').first().boundingBox();
        expect(y).toBeLessThan(600);
        expect(width).toBeLessThan(800);
      }
    });
  });
});
