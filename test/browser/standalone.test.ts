import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { tankFolder } from '../pages/projects.js';
import { folder } from '../support/folders.js';
import { describeInBrowser, open, PUBLISHERS, texts } from './browser.js';

describeInBrowser('a standalone document', () => {
  it('is whole with no other file beside it', async () => {
    const site = await PUBLISHERS.static(tankFolder());
    const alone = join(folder(), 'system.html');
    copyFileSync(new URL('project/docs/system.standalone.html', site), alone);
    const page = await open(pathToFileURL(alone).href);
    await page.locator('pre.mermaid svg').waitFor();
    expect(await page.locator('.prose img').evaluateAll((all) => all.map((img) => img.naturalWidth))).toEqual([40, 1]);
    expect(await page.locator('.top').evaluate((top) => getComputedStyle(top).position)).toBe('sticky');
    expect(await page.locator('a:not([href^="#"])').count()).toBe(0);
    expect(await texts(page, '#SYS-2 .relations .ref')).toEqual(['SW-2 Open the drain']);
  });
});
