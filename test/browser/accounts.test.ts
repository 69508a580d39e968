import { expect, it } from 'vitest';
import { HOSTILE } from '../pages/projects.js';
import { addAccounts, PASSWORD, signInOn } from '../support/accounts.js';
import { folder, readText } from '../support/folders.js';
import { describeInBrowser, open, PUBLISHERS, seriousFindings, texts } from './browser.js';
import { KETTLE, person } from './edit/support.js';

/** The browser logs each of these, though they are answers like any other. */
const expected = /status of (?:401|403|422)/;

async function hosted(hosting = {}) {
  const root = folder(KETTLE);
  const accounts = await addAccounts(root);
  return { root, ...accounts, site: await PUBLISHERS.served(root, { hosting: { logLevel: 'error', ...hosting } }) };
}

describeInBrowser('a server with accounts', () => {
  it('leads a link to its node through the sign-in, and keeps what is typed when the session ends', async () => {
    const { root, site, users, sessions } = await hosted();
    const page = await open(`${site}project/kettle.html#K-2`, { expected });
    await signInOn(page, 'editor', 'not the password');
    expect(await texts(page, '[role=alert]')).toEqual(['The login or the password is wrong.']);
    await signInOn(page, 'editor');
    expect(page.url()).toBe(`${site}project/kettle.html#K-2`);
    const { edit, field, refused, save, form } = person(page);
    await edit('K-2');
    await field('Title').fill('Halt');
    sessions.endAll(users.get('editor'));
    await page.getByText('You are signed out.').waitFor();
    await refused();
    expect(await form.locator('.fault').textContent()).toContain('What you typed is still here');
    const tab = await page.context().newPage();
    await tab.goto(site);
    await signInOn(tab, 'editor');
    await tab.close();
    await save();
    expect(readText(root, 'kettle.sdoc')).toContain('TITLE: Halt');
    users.remove('editor');
    await page.getByRole('heading', { name: 'Sign in' }).waitFor();
  });

  it('gives an open page the controls of its role, and an anonymous reader a way to sign in', async () => {
    const { site, users } = await hosted({ anonymous: true });
    const page = await open(`${site}project/kettle.html`, { expected });
    const controls = page.getByRole('button', { name: /^(?:Edit|Add a node|Recent changes|Manage)/ });
    expect(await controls.count()).toBe(0);
    await page.getByRole('link', { name: 'Sign in' }).click();
    await signInOn(page, 'viewer');
    expect([await texts(page, 'h1'), await controls.count()]).toEqual([['Kettle'], 0]);
    users.change('viewer', { role: 'editor' });
    await controls.first().waitFor({ state: 'attached' });
    await page.getByRole('link', { name: 'your account' }).click();
    await page.getByRole('button', { name: 'Sign out', exact: true }).click();
    await page.getByRole('link', { name: 'Read without signing in' }).click();
    await page.getByRole('link', { name: 'Sign in' }).waitFor();
  });

  it.each([
    ['light', 1400],
    ['dark', 390],
  ])('has account pages that work, fit and pass axe: %s, %i pixels wide', async (colorScheme, width) => {
    const { site, users } = await hosted();
    const page = await open(site, { expected, colorScheme, viewport: { width, height: 850 } });
    const findings = [];
    async function inspect(text) {
      await page.getByText(text).first().waitFor();
      await page.waitForLoadState();
      findings.push(...(await seriousFindings(page)));
      if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth || window.ran))
        findings.push(page.url());
    }
    const press = (name, role = 'button') => page.getByRole(role, { name, exact: true }).click();
    await inspect('Sign in');
    await signInOn(page, 'admin');
    await page.getByRole('link', { name: 'your account' }).click();
    await page.getByLabel('Label').fill(HOSTILE);
    await press('Make a token');
    await inspect('Copy it now');
    await press('People', 'link');
    await page.getByLabel('Login').fill('reviewer');
    await page.getByLabel('Name').fill('The reviewer');
    await page.getByLabel('First password').fill('short');
    await press('Add');
    await inspect('A password has 8');
    await page.keyboard.type(PASSWORD);
    await page.keyboard.press('Enter');
    await press('The reviewer', 'link');
    await page.getByLabel('Role').selectOption('viewer');
    await press('Save');
    await inspect('Saved reviewer');
    expect(users.get('reviewer').role).toBe('viewer');
    await page.getByLabel('Remove reviewer for good').check();
    await press('Remove the account');
    await page.getByText('Removed reviewer').waitFor();
    expect(findings).toEqual([]);
  });
});
