import { expect, it } from 'vitest';
import { requirement, section } from '../../pages/projects.js';
import { changeFile, readText } from '../../support/folders.js';
import { describeInBrowser, eventually, seriousFindings, texts } from '../browser.js';
import { BEEP, BOIL, editing, KETTLE, kettle, STOP } from './support.js';

const PUMP = 'ID,Title,Requirement,Parent\nP-1,<b>Run</b>,The pump shall run.,K-1\nP-2,Rest,It shall rest.,GONE-1\n';

async function send({ page, button, form }, name, text, fill = async () => {}) {
  if (!(await form.isVisible())) await button('Import').click();
  await page.locator('[type=file]').setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });
  await fill();
  await button('Preview').click();
}
const previewed = (page) => page.locator('form.broad').waitFor();

describeInBrowser('importing', () => {
  it('shows a file first, then writes what it showed, and can undo it', async () => {
    // The undo takes away the page that is open.
    const user = await editing(KETTLE, 'index.html', { expected: /status of 404/ });
    const { page, root, form, field, button, expectDisk } = user;
    await send(user, 'pump.csv', PUMP, () => field('Folder').fill('supplier'));
    await previewed(page);
    expect(await texts(page, '.proposed summary code')).toEqual(['supplier/pump.sdoc']);
    expect((await texts(page, '.proposed .problem')).join()).toContain('GONE-1');
    const shown = await page.locator('.proposed .added code').allTextContents();
    expect(shown).toContain('TITLE: <b>Run</b>');
    expect(await seriousFindings(page)).toEqual([]);
    expectDisk();
    await button('Import', form).click();
    await page.waitForURL(/project\/supplier\/pump\.html$/);
    expectDisk({ 'supplier/pump.sdoc': `${shown.join('\n')}\n` });
    expect(readText(root, 'supplier/pump.sdoc')).toContain('- TYPE: Parent\n  VALUE: K-1\n');
    await button('Undo').click();
    await eventually(() => expectDisk() ?? true).toBe(true);
  });

  it('merges a returned sheet as a small change, unless the document has changed since the preview', async () => {
    const user = await editing(KETTLE, 'index.html');
    const { page, root, form, button, refused, expectDisk } = user;
    const merge = () => page.getByLabel('Use it to').selectOption('merge');
    const returned = 'UID,TITLE\nK-1,Boil fast\nK-2,Stop\nK-3,Beep\n';
    await send(user, 'kettle.csv', returned, merge);
    await previewed(page);
    expect(await texts(page, '.proposed :is(.added, .removed) code')).toEqual(['TITLE: Boil', 'TITLE: Boil fast']);

    const louder = BEEP.replace('shall beep', 'shall beep loudly');
    changeFile(root, 'kettle.sdoc', 'shall beep', 'shall beep loudly');
    await refused('Merge');
    expect((await texts(page, '.fault')).join()).toContain('kettle.sdoc has changed since the preview');
    expectDisk({ 'kettle.sdoc': kettle(section('Heating', BOIL, STOP), louder) });

    await button('Cancel').click();
    await send(user, 'kettle.csv', returned, merge);
    await button('Merge', form).click();
    await page.waitForURL(/project\/kettle\.html$/);
    const faster = requirement('K-1', 'Boil fast', 'The kettle shall boil water.\n');
    expectDisk({ 'kettle.sdoc': kettle(section('Heating', faster, STOP), louder) });
  });

  it('replaces a document only when told to', async () => {
    const user = await editing(KETTLE, 'index.html');
    const { page, root, form, button, refused, expectDisk } = user;
    await send(user, 'lid.csv', 'ID,Requirement\nL-9,The lid shall open.\n');
    await previewed(page);
    expect(await texts(page, '.proposed .role')).toEqual(['Replaced']);
    await refused('Import');
    expectDisk();
    await page.getByLabel('Replace 1 file that the project has').check();
    await button('Import', form).click();
    await page.waitForURL(/project\/lid\.html$/);
    expect(readText(root, 'lid.sdoc')).toContain('UID: L-9');
  });

  it('says what is wrong with a file or a folder, and writes nothing', async () => {
    const user = await editing(KETTLE, 'index.html');
    const { page, button, refused, expectDisk } = user;
    const faults = async () => (await texts(page, '.fault')).join(' ');
    await button('Import').click();
    await refused('Preview');
    expect(await texts(page, '[data-field=file] .fault')).toEqual(['Choose a file.']);
    await send(user, 'cut.reqif', '<?xml version="1.0"?>\n<REQ-IF>\n<THE-HEADER>');
    await eventually(faults).toContain('cut.reqif:3');
    for (const folder of ['../outside', '/etc', '.git']) {
      await send(user, 'pump.csv', PUMP, () => page.locator('[name=folder]').fill(folder));
      await eventually(faults).toContain('Give a folder inside the project');
    }
    expectDisk();
  });
});
