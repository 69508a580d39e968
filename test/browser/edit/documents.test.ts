import { expect, it } from 'vitest';
import { document, section } from '../../pages/projects.js';
import { changeFile } from '../../support/folders.js';
import { describeInBrowser, eventually, texts } from '../browser.js';
import { BEEP, BOIL, editing, HAZARD_GRAMMAR, HAZARDS, hazards, KETTLE, LID, lid, SCALD, STOP } from './support.js';

describeInBrowser('managing documents', () => {
  it('creates one with the grammar of another, and renames it', async () => {
    const { page, button, field, manage, refused, expectDisk } = await editing(HAZARDS, 'index.html');
    await button('New document').click();
    await field('Title').fill('Lid');
    await refused('Create');
    expect(await texts(page, '[data-field=path] .fault')).toEqual(['lid.sdoc already exists.']);
    await field('Title').fill('More hazards');
    await page.getByLabel('Grammar').selectOption('That of hazard.sgra');
    await button('Create').click();
    await page.waitForURL(/project\/more-hazards\.html$/);
    const importing = (path) => document('More hazards', [`[GRAMMAR]\nIMPORT_FROM_FILE: ${path}`]);
    expectDisk({ 'more-hazards.sdoc': importing('hazard.sgra') });
    await manage('Rename or move…');
    await page.getByRole('textbox', { name: 'File' }).fill('safety/more');
    await button('Rename').click();
    await page.waitForURL(/project\/safety\/more\.html$/);
    expectDisk({ 'safety/more.sdoc': importing('../hazard.sgra') });
  });

  it('deletes one with what points into it, and brings it back', async () => {
    const { page, button, field, manage, expectDisk } = await editing(KETTLE, 'project/kettle.html');
    await manage('Delete…');
    await eventually(() => texts(page, '.references b')).toEqual(['L-1']);
    await field('Remove these references too').check();
    await button('Delete').click();
    await page.waitForURL(/index\.html$/);
    expectDisk({ 'kettle.sdoc': undefined, 'lid.sdoc': lid(LID.replace(/\nRELATIONS:.*/s, '')) });
    await button('Undo').click();
    await eventually(() => texts(page, '.coverage .named a')).toEqual(['Kettle', 'Lid']);
    expectDisk();
  });

  it('edits its settings, and shows both versions if they changed meanwhile', async () => {
    const { page, root, button, field, manage, save, refused, expectDisk } = await editing(
      KETTLE,
      'project/kettle.html',
    );
    await manage('Settings…');
    await field('Version').fill('2.0');
    await page.getByLabel('Markup').selectOption('Markdown');
    await button('Add an entry').click();
    await page.keyboard.type('OWNER');
    await field('Value').fill('Kitchen');
    changeFile(root, 'kettle.sdoc', 'PREFIX', 'VERSION: 1.1\nPREFIX');
    await refused();
    expect(await texts(page, '.editor .diff .removed')).toEqual(['−Version: 1.1']);
    await save('Save mine over theirs');
    const header = 'VERSION: 2.0\nPREFIX: K-\nOPTIONS:\n  MARKUP: Markdown\nMETADATA:\n  OWNER: Kitchen';
    expectDisk({ 'kettle.sdoc': document('Kettle', [section('Heating', BOIL, STOP), BEEP], header) });
  });

  it('edits a .sgra file, and the nodes follow a renamed field and role', async () => {
    const { page, button, manage, save, expectDisk } = await editing(HAZARDS, 'project/hazards.html');
    await manage('Grammar…');
    const hazard = page.locator('.element[open]').first();
    await hazard.locator('[name="field.name"][value=RISK]').fill('SEVERITY');
    await hazard.getByLabel('Choices').nth(1).fill('Low, Medium, High');
    await hazard.locator('[name="relation.role"][value=Threatens]').fill('Endangers');
    await button('Add a field', hazard).click();
    await page.keyboard.type('REMEDY');
    await button('Move this field up', hazard).last().click();
    await button('Add a node type').click();
    await page.keyboard.type('NOTE');
    const note = page.locator('.element').last();
    await button('Remove this field', note).first().click();
    await button('Remove this field', note).first().click();
    await button('Remove this relation', note).click();
    await note.getByLabel('Required').check();
    await save();
    const renamed = (text) => text.replace('RISK', 'SEVERITY').replace('Threatens', 'Endangers');
    const grammar = renamed(HAZARD_GRAMMAR)
      .replace('Low, High', 'Low, Medium, High')
      .replace('  - TITLE: COMMENT', '  - TITLE: REMEDY\n    TYPE: String\n    REQUIRED: False\n$&');
    expectDisk({
      'hazard.sgra': `${grammar}- TAG: NOTE\n  FIELDS:\n  - TITLE: STATEMENT\n    TYPE: String\n    REQUIRED: True\n`,
      'hazards.sdoc': hazards(renamed(SCALD)),
    });
  });
});
