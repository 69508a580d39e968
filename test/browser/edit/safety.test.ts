import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect, it, onTestFinished } from 'vitest';
import { HOSTILE, HOSTILE_NAME, hostileFolder } from '../../pages/projects.js';
import { changeFile, folder } from '../../support/folders.js';
import { describeInBrowser, open, PUBLISHERS, seriousFindings } from '../browser.js';
import { bytesOf } from './bytes.mjs';
import { editing, HAZARDS, KETTLE } from './support.js';

const CONTROLS =
  '[data-action=edit], [data-menu], [data-dialog], [data-change], [data-add], .grip, [href*="editing."], [src*="editing."]';

describeInBrowser('the controls for editing', () => {
  it.each([
    ['a static site', PUBLISHERS.static],
    ['a server with --read-only', (root) => PUBLISHERS.served(root, { readOnly: true })],
  ])('are absent from %s', async (_, publish) => {
    const site = await publish(folder(KETTLE));
    const page = await open(`${site}index.html`);
    for (const address of ['index.html', 'drift.html', 'project/kettle.html', 'project/kettle-TABLE.html']) {
      await page.goto(site + address);
      expect([await page.locator('h1').count(), await page.locator(CONTROLS).count()]).toEqual([1, 0]);
    }
  });

  it('are of no use to a page of another site, even one that knows a token', async () => {
    const { page, root, site, edit, form } = await editing(KETTLE, 'project/kettle.html');
    const before = bytesOf(root);
    await edit('K-1');
    const fields = await form.evaluate((element) => [...new FormData(element)]);
    const token = await page.evaluate(async () => (await fetch('/_edit/token')).text());
    const other = createServer((_, response) =>
      response.setHeader('content-type', 'text/html').end('<title>Other</title>'),
    );
    onTestFinished(() => void other.close().closeAllConnections());
    await once(other.listen(0, '127.0.0.1'), 'listening');
    const foreign = await page.context().newPage();
    await foreign.goto(`http://127.0.0.1:${other.address().port}/`);
    const answer = foreign.waitForResponse(`${site}_edit/node`);
    const read = await foreign.evaluate(
      (site) =>
        fetch(site).then(
          () => 'read',
          () => 'blocked',
        ),
      site,
    );
    await foreign.evaluate(
      ([action, fields]) => {
        const sent = Object.assign(document.createElement('form'), { action, method: 'post' });
        for (const [name, value] of fields)
          sent.append(Object.assign(document.createElement('input'), { name, value }));
        document.body.appendChild(sent).submit();
      },
      [
        `${site}_edit/node`,
        [...fields.map(([name, value]) => [name, value === 'Boil' ? 'Spoil' : value]), ['_csrf', token]],
      ],
    );
    expect([read, (await answer).status(), bytesOf(root)]).toEqual(['blocked', 403, before]);
  });

  it("keep users' text as text", async () => {
    const name = encodeURIComponent(HOSTILE_NAME);
    const { page, form, edit, menu, manage, field, button, save } = await editing(
      hostileFolder(),
      `project/${name}/${name}.html`,
    );
    for (const show of [
      () => menu('H-1', 'Delete…'),
      () => menu('H-1', 'Move to…'),
      () => manage('Settings…'),
      () => manage('Grammar…'),
    ]) {
      await show();
      await form.waitFor();
      expect(await form.locator('img, script').count()).toBe(0);
      await button('Cancel').click();
    }
    await edit('H-2');
    expect([await field('Title').inputValue(), await field('Statement').inputValue()]).toEqual([HOSTILE, HOSTILE]);
    await field('Target').fill('H-');
    await page.getByRole('option', { name: 'H-1' }).click();
    await field('Title').fill(`${HOSTILE}!`);
    await save();
    expect(await page.evaluate(() => [window.ran, document.querySelectorAll('img').length])).toEqual([undefined, 0]);
  });

  describe.each([
    ['light', 1400],
    ['dark', 390],
  ])('%s, %i pixels wide', (colorScheme, width) => {
    it('have no serious axe finding, and fit the window', { timeout: 600_000 }, async () => {
      const options = { colorScheme, viewport: { width, height: 850 } };
      const user = await editing(HAZARDS, 'project/hazards.html', options);
      const { page, root, form, menu, manage, edit, field, button, refused } = user;
      page.on('dialog', (dialog) => dialog.accept());
      const findings = [];
      async function check(shown = form) {
        await shown.waitFor();
        findings.push(...(await seriousFindings(page)));
        const beyond = await shown.evaluate((element) => element.getBoundingClientRect().right - innerWidth);
        if (beyond > 0) findings.push(`${await shown.innerText()} is ${beyond} pixels too wide`);
      }
      await edit('H-1');
      await field('Target').fill('K');
      await check(page.getByRole('listbox'));
      await field('Title').fill('Burn');
      await refused();
      await check();
      changeFile(root, 'hazards.sdoc', 'Scald', 'Steam');
      await refused();
      await check(form.locator('.versions'));
      await button('Cancel').click();
      await page.getByRole('heading', { name: 'Steam' }).waitFor();
      await button('Add, move or delete').click();
      await check(page.getByRole('menu'));
      await page.keyboard.press('Escape');
      for (const show of [
        ...['Add after', 'Move to…', 'Delete…'].map((item) => () => menu('H-1', item)),
        ...['Settings…', 'Grammar…'].map((item) => () => manage(item)),
        () => button('Recent changes').click(),
      ]) {
        await show();
        await check();
        await page.keyboard.press('Escape');
      }
      expect(findings).toEqual([]);
    });
  });
});
