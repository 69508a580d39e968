import { expect, it } from 'vitest';
import { changeFile } from '../../support/folders.js';
import { describeInBrowser, texts } from '../browser.js';
import { editing, KETTLE } from './support.js';

describeInBrowser('a menu', () => {
  it('opens though a live update replaces its button while it is fetched', async () => {
    const { page, root, button, at } = await editing(KETTLE, 'project/kettle.html');
    const held = new Promise((resolve) => page.route('**/_edit/node-menu*', resolve));
    await button('Add, move or delete', at('K-1')).click();
    const request = await held;
    changeFile(root, 'kettle.sdoc', 'boil water', 'boil milk');
    await at('K-1').getByText('boil milk').waitFor();
    await request.continue();
    await page.getByRole('menu').waitFor();
    expect(await texts(page, '[role=menuitem]')).toContain('Add before');
  });
});
