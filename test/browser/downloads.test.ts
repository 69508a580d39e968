import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { RICH_PROJECT } from '../exchange/published.js';
import { folder } from '../support/folders.js';
import { describeInBrowser, eventually, open, PUBLISHERS, seriousFindings, texts } from './browser.js';

describeInBrowser('the Downloads page', () => {
  async function openDownloads() {
    const page = await open(await PUBLISHERS.served(folder(RICH_PROJECT)));
    await page.getByRole('link', { name: 'Downloads' }).click();
    await page.waitForLoadState();
    return page;
  }
  async function save(page, name) {
    const [download] = await Promise.all([
      page.waitForEvent('download', { timeout: 240_000 }),
      page.getByRole('link', { name }).click(),
    ]);
    return [download.suggestedFilename(), readFileSync(await download.path(), 'latin1').slice(0, 2)];
  }

  it('saves files, and shows what a format left out', { timeout: 300_000 }, async () => {
    const page = await openDownloads();
    expect(await save(page, 'PDF of Software')).toEqual(['Software.pdf', '%P']);
    expect(await save(page, 'Download reStructuredText')).toEqual(['Pump-b-1-rst.zip', 'PK']);
    await eventually(() => texts(page, '.outcome p')).toEqual([expect.stringContaining('a Mermaid diagram')]);
    expect(await seriousFindings(page)).toEqual([]);
  });

  it('leads to a print view with its figures drawn', async () => {
    const page = await openDownloads();
    await page.getByRole('link', { name: 'Print view of System' }).click();
    await page.locator('pre.mermaid.drawn svg').waitFor();
    expect(await page.locator('math').count()).toBe(1);
    await page.evaluate(
      () => Object.assign(window, { print: () => Object.assign(document, { title: 'Printed' }) }) && 0,
    );
    await page.getByRole('button', { name: 'Print or save as PDF' }).click();
    expect(await page.title()).toBe('Printed');
  });
});
