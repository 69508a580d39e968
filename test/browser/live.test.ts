import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { longDocument, requirement, document as sdoc, tankFolder } from '../pages/projects.js';
import { commit, git } from '../support/command.js';
import { changeFile, folder, writeFiles } from '../support/folders.js';
import { describeInBrowser, downloaded, eventually, inSight, open, PUBLISHERS, texts } from './browser.js';

const topOf = (page, id) => page.evaluate((id) => document.getElementById(id)?.getBoundingClientRect().top, id);

describeInBrowser('a served page', () => {
  it.each([150, 1000])('follows an edit to a document of %i without losing the place', async (count) => {
    const root = folder({ 'long.sdoc': longDocument(count) });
    const id = `R-${count - 30}`;
    const page = await open(`${await PUBLISHERS.served(root)}project/long.html#${id}`);
    await eventually(() => inSight(page, id)).toBe(true);
    await page.evaluate(() => scrollBy(0, -40));
    const before = await topOf(page, id);
    const added = requirement('NEW-1', 'New', 'Line.\n\n'.repeat(30));
    writeFiles(root, {
      'next.tmp': longDocument(count)
        .replace('[REQUIREMENT]', `${added}\n\n[REQUIREMENT]`)
        .replace(`number ${count - 30}.`, 'number changed.'),
    });
    renameSync(join(root, 'next.tmp'), join(root, 'long.sdoc'));
    await eventually(() => texts(page, `#${id} .prose`)).toEqual(['The unit shall obey rule number changed.']);
    expect(Math.abs((await topOf(page, id)) - before)).toBeLessThan(2);
  });

  it('keeps open code open, and shows a new fault in its place', async () => {
    const root = tankFolder();
    const page = await open(`${await PUBLISHERS.served(root)}project/docs/driver.html`);
    await page.locator('details.code summary').first().click();
    changeFile(root, 'src/tank.c', 'level < 95', 'level < 99');
    await eventually(() => page.locator('details.code').first().innerText()).toContain('level < 99');
    changeFile(root, 'docs/driver.sdoc', 'VALUE: SW-2', 'VALUE: SW-22');
    await eventually(() => texts(page, '.node .unresolved')).toEqual(['SW-22 not linked']);
    expect(await texts(page, '.node:has(.unresolved) .problem.bad .where')).toEqual([
      expect.stringMatching(/^docs\/driver\.sdoc:\d+ · missing-target$/),
    ]);
  });

  it("keeps a table's filter", async () => {
    const root = folder({ 'long.sdoc': longDocument(300) });
    const page = await open(`${await PUBLISHERS.served(root)}project/long-TABLE.html`);
    await page.getByLabel('Filter').fill('R-299');
    const shown = () => texts(page, '.nodes tbody tr:not([hidden]) .prose');
    await eventually(shown).toEqual(['The unit shall obey rule number 299.']);
    changeFile(root, 'long.sdoc', 'number 299', 'two nine nine');
    await eventually(shown).toEqual(['The unit shall obey rule two nine nine.']);
    expect(await page.evaluate(() => document.activeElement.value)).toBe('R-299');
  });

  it('follows a checkout of another branch', async () => {
    const root = folder({ 'old/a.sdoc': sdoc('On the first branch'), 'strictdoc.toml': '[project]\ntitle = "One"\n' });
    commit(root, 'Start');
    git(root, 'checkout', '--quiet', '-b', 'other');
    rmSync(join(root, 'old'), { recursive: true });
    writeFiles(root, { 'new/deep/b.sdoc': sdoc('On the other'), 'strictdoc.toml': '[project]\ntitle = "Two"\n' });
    commit(root, 'Move');
    const page = await open(await PUBLISHERS.served(root));
    const shown = () => texts(page, '.brand, .coverage .named a');
    for (const expected of [
      ['One', 'On the first branch'],
      ['Two', 'On the other'],
    ]) {
      git(root, 'checkout', '--quiet', '-');
      await eventually(shown).toEqual(expected);
    }
    changeFile(root, 'new/deep/b.sdoc', 'other', 'second');
    await eventually(shown).toEqual(['Two', 'On the second']);
  });

  it('opens 10,000 nodes in parts, loads more on the way down and lands on the last', async () => {
    const site = await PUBLISHERS.served(folder({ 'long.sdoc': longDocument(10_000) }));
    const page = await open(`${site}project/long.html`);
    const loaded = () => page.locator('.node').count();
    expect(await loaded()).toBe(50);
    await page.evaluate(() => document.getElementById('R-48').scrollIntoView());
    await eventually(loaded).toBe(100);
    await page.locator('.contents-list').getByRole('link', { name: 'Part 120' }).click();
    await eventually(() => inSight(page, 'R-5951')).toBe(true);

    const other = await open(`${site}?a=R-10000`);
    await eventually(() => inSight(other, 'R-10000')).toBe(true);
    await eventually(() => texts(other, '.node:target .id')).toEqual(['R-10000']);
    expect(await other.locator('.node').count()).toBeLessThanOrEqual(200);
  });

  it('downloads every row of a table that loads in parts', async () => {
    const page = await open(`${await PUBLISHERS.served(folder({ 'a.sdoc': longDocument(500) }))}project/a-TABLE.html`);
    expect((await downloaded(page, 'CSV')).trim().split('\r\n')).toHaveLength(1 + 10 + 500);
  });
});
