import { expect, it } from 'vitest';
import { addAccounts, signInOn } from '../support/accounts.js';
import { git } from '../support/command.js';
import { changeFile } from '../support/folders.js';
import { repository, statusOf, subjectsOf } from '../support/repositories.js';
import { describeInBrowser, eventually, open, PUBLISHERS, seriousFindings, texts } from './browser.js';
import { KETTLE, person } from './edit/support.js';

const REFUSALS = /status of 422/;

async function expectFit(page) {
  expect(await seriousFindings(page)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBe(0);
}

async function follow(page, name) {
  await Promise.all([page.waitForEvent('load'), page.getByRole('link', { name, exact: true }).click()]);
}

describeInBrowser('history', () => {
  it('two people sign in, edit, commit, make a baseline and compare it, and git shows who did what', async () => {
    const root = repository(KETTLE);
    (await addAccounts(root, { author: 'editor', reviewer: 'editor', auditor: 'viewer' })).store.close();
    const hosting = { publicUrl: new URL('http://127.0.0.1/specs/'), logLevel: 'error' };
    const site = await PUBLISHERS.served(root, { hosting });

    async function arrive(login, options = {}) {
      const page = await open(`${site}project/kettle.html`, { expected: REFUSALS, ...options });
      await signInOn(page, login);
      return person(page);
    }
    async function retitle({ page, edit, field, save, button }, id, title) {
      await edit(id);
      await field('Title').fill(title);
      await save();
      await follow(page, 'Changes');
      await eventually(() => texts(page, '.difference ins')).toEqual([title]);
      await expectFit(page);
      await page.getByLabel('Message').fill(`Retitle ${id}`);
      await button('Commit').click();
      await page.locator('.toast', { hasText: 'Committed' }).waitFor();
    }

    const author = await arrive('author');
    const reviewer = await arrive('reviewer', { colorScheme: 'dark', viewport: { width: 390, height: 850 } });
    await retitle(author, 'K-1', 'Heat');

    await follow(author.page, 'Baselines');
    await author.button('New baseline').click();
    await author.field('Name').fill('v 1');
    await author.refused('Create baseline');
    await expectFit(author.page);
    await author.form.locator('[aria-invalid]').fill('release/1');
    await author.field('Description').fill('For the audit');
    await author.save('Create baseline');
    expect(await texts(author.page, '.revision-list .subject')).toEqual(['release/1']);

    await retitle(reviewer, 'K-2', 'Halt');
    await expectFit(reviewer.page);
    await follow(reviewer.page, 'Baselines');
    await expectFit(reviewer.page);
    await follow(reviewer.page, 'Changes since release/1');
    await eventually(() => texts(reviewer.page, '.difference :is(del, ins)')).toEqual(['Stop', 'Halt']);
    await reviewer.page.getByLabel('From').fill('HEAD~2');
    await reviewer.button('Compare').click();
    await eventually(() => texts(reviewer.page, '.difference ins')).toEqual(['Heat', 'Halt']);
    await expectFit(reviewer.page);

    expect(subjectsOf(root, '%s, %an <%ae>, %cn')).toEqual([
      'Retitle K-2, The reviewer <reviewer@example.org>, Operator',
      'Retitle K-1, The author <author@example.org>, Operator',
      'Start, Test <test@example.org>, Test',
    ]);
    expect(git(root, 'for-each-ref', '--format=%(taggername): %(subject): %(*subject)', 'refs/tags')).toBe(
      'The author: For the audit: Retitle K-1',
    );
    expect(statusOf(root)).toEqual([]);

    const { page, at, button } = await arrive('auditor', { viewport: { width: 920, height: 850 } });
    await at('K-2').getByRole('link', { name: 'History' }).click();
    await eventually(() => texts(page, '.byline span[title]')).toEqual(['The reviewer', 'Test']);
    await expectFit(page);
    await page.goto(`${site}baselines.html`);
    expect(await button('New baseline').count()).toBe(0);
    await follow(page, 'Browse release/1');
    await button('Search').click();
    await page.keyboard.type('dry');
    await page.locator('dialog .hits a', { hasText: 'Stop' }).click();
    await page.waitForURL(`${site}_at/release~1/project/kettle.html#K-2`);
    await expectFit(page);
    await follow(page, 'Back to the present');
    await page.waitForURL(`${site}index.html`);
  });

  it('keeps a review as it is shown until asked, and loses nothing that was typed', async () => {
    const root = repository(KETTLE);
    changeFile(root, 'kettle.sdoc', 'boil', 'heat');
    changeFile(root, 'lid.sdoc', 'shall latch', 'shall close');
    const { page, button, refused } = person(
      await open(`${await PUBLISHERS.served(root)}changes.html`, { expected: REFUSALS }),
    );
    await page.getByLabel('Message').fill('Reword');
    await page.getByLabel('Commit lid.sdoc').uncheck();

    changeFile(root, 'kettle.sdoc', 'heat', 'warm');
    await button('Show it as it is now').waitFor();
    expect(await texts(page, '.difference ins')).toEqual(['heat', 'close']);
    await refused('Commit');
    expect(subjectsOf(root)).toEqual(['Start']);

    await button('Show it as it is now').click();
    await eventually(() => texts(page, '.difference ins')).toEqual(['warm', 'close']);
    await button('Commit').click();
    await page.waitForURL(/commits\.html$/);
    expect([subjectsOf(root), statusOf(root)]).toEqual([['Reword', 'Start'], [' M lid.sdoc']]);
  });
});
