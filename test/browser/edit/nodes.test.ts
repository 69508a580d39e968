import { expect, it } from 'vitest';
import { document, node, requirement, section } from '../../pages/projects.js';
import { readText } from '../../support/folders.js';
import { SAVED_AS } from '../../support/projects.js';
import { describeInBrowser, eventually, texts } from '../browser.js';
import { BEEP, BOIL, editing, HAZARDS, hazards, KETTLE, kettle, LID, lid, SCALD, STOP } from './support.js';

const PAGE = 'project/kettle.html';

describeInBrowser('editing a node', () => {
  it.each(['with CRLF', 'with a byte-order mark', 'as UTF-16LE'])(
    'changes one word of a file saved %s',
    async (way) => {
      const text = KETTLE['kettle.sdoc'];
      const { page, edit, field, done, expectDisk } = await editing({ 'kettle.sdoc': SAVED_AS[way](text) }, PAGE);
      await edit('K-2');
      await field('Statement').fill('It shall stop when empty.');
      await done(() => page.keyboard.press('Control+Enter'));
      expectDisk({ 'kettle.sdoc': SAVED_AS[way](text.replace('dry', 'empty')) });
      expect(await texts(page, '#K-2 .prose, .editor')).toEqual(['It shall stop when empty.']);
      expect(await page.evaluate(() => window.document.activeElement.closest('.node').id)).toBe('K-2');
    },
  );

  it('adds nodes before, after and inside, with the next free UID', async () => {
    const { menu, field, form, button, save, expectDisk } = await editing(KETTLE, PAGE);
    await menu('K-2', 'Add before');
    expect(await field('UID').inputValue()).toBe('K-4');
    await field('Title').fill('Light');
    await save('Add');
    await menu('K-3', 'Add after');
    await field('Title').fill('Care');
    await field('Node type').selectOption('Section');
    await form.getByRole('heading', { name: 'New section' }).waitFor();
    await save('Add');
    await menu('section-Care', 'Add inside');
    await field('Statement').fill('Descale it.');
    await field('Node type').selectOption('Text');
    await form.getByRole('heading', { name: 'New text' }).waitFor();
    await save('Add');
    await button('Add a node').click();
    await field('Title').fill('Last');
    await save('Add');
    const titled = (UID, TITLE) => node('REQUIREMENT', { UID, TITLE });
    const care = section('Care', node('TEXT', { STATEMENT: 'Descale it.\n' }));
    const heating = section('Heating', BOIL, titled('K-4', 'Light'), STOP);
    expectDisk({ 'kettle.sdoc': kettle(heating, BEEP, care, titled('K-5', 'Last')) });
  });

  it('gives a new node a MID where they are enabled', async () => {
    const header = 'OPTIONS:\n  ENABLE_MID: True';
    const { button, field, save, expectDisk } = await editing(
      { 'a.sdoc': document('A', [], header) },
      'project/a.html',
    );
    await button('Add a node').click();
    const MID = await field('MID').inputValue();
    expect(MID).toMatch(/^[0-9a-f]{32}$/);
    await field('Title').fill('First');
    await save('Add');
    expectDisk({ 'a.sdoc': document('A', [node('REQUIREMENT', { MID, UID: 'REQ-1', TITLE: 'First' })], header) });
  });

  it('makes its form from the grammar: choices, tags, required and repeated fields', async () => {
    const { page, form, menu, field, button, save, refused, expectDisk } = await editing(
      HAZARDS,
      'project/hazards.html',
    );
    await menu('H-1', 'Add after');
    await field('Statement').fill('The cord frays.');
    await refused('Add');
    expect(await texts(page, '[data-field=RISK] .fault')).toEqual(['RISK is required.']);
    await field('Risk').selectOption('High');
    await form.getByLabel('Cook, trained').check();
    await form.getByLabel('Adult').check();
    await field('Labels').pressSequentially('mains, st');
    await page.getByRole('option', { name: 'steam' }).click();
    await field('Comment').fill('First.');
    await button('Add another comment').click();
    await page.keyboard.type('Second.');
    await save('Add');
    const added = `[HAZARD]\nUID: H-2\nRISK: High\nUSERS: Adult, "Cook, trained"\nLABELS: mains, steam
STATEMENT: >>>\nThe cord frays.\n<<<\nCOMMENT: >>>\nFirst.\n<<<\nCOMMENT: >>>\nSecond.\n<<<`;
    expectDisk({ 'hazards.sdoc': hazards(SCALD, added) });
  });

  it('completes relations by title and ID, with roles, paths and functions', async () => {
    const { page, edit, field, button, suggested, save, expectDisk } = await editing(HAZARDS, 'project/hazards.html');
    await edit('H-1');
    await button('Remove this relation').click();
    await button('Add a relation').click();
    await page.keyboard.type('latc');
    await suggested('L-1');
    expect(await texts(page, '.relation .names')).toEqual(['Latch']);
    await button('Add a relation').click();
    await page.keyboard.type('k-3');
    await suggested('Beep');
    await field('Kind of relation').last().selectOption('Parent: Follows');
    await button('Add a relation').click();
    await field('Kind of relation').last().selectOption('File');
    await field('Target').last().pressSequentially('heat');
    await suggested('src/heater.c');
    await field('Function').last().pressSequentially('off');
    await suggested('heater_off');
    await button('Add a relation').click();
    await save();
    const rest =
      '- TYPE: Parent\n  VALUE: K-3\n  ROLE: Follows\n- TYPE: File\n  VALUE: src/heater.c\n  FUNCTION: heater_off';
    expectDisk({ 'hazards.sdoc': hazards(`${SCALD.replace('K-1', 'L-1')}\n${rest}`) });
  });

  it('edits single cells of the table', async () => {
    const { page, at, edit, field, save, done, expectDisk } = await editing(HAZARDS, 'project/hazards-TABLE.html');
    await edit('H-1', 'Edit Risk');
    await field('Risk').selectOption('High');
    await save();
    await at('H-1').getByRole('cell', { name: 'Scald' }).dblclick();
    await field('Title').fill('Burn');
    await done(() => page.keyboard.press('Enter'));
    expectDisk({ 'hazards.sdoc': hazards(SCALD.replace('Low', 'High').replace('Scald', 'Burn')) });
    expect(await at('H-1').innerText()).toMatch(/Burn[\s\S]*High/);
  });

  it('renames a UID in every relation, link and marker', async () => {
    const { page, edit, field, save, expectDisk } = await editing(HAZARDS, PAGE);
    await edit('K-1');
    await field('UID').fill('HEAT-1');
    await save();
    const paths = ['kettle.sdoc', 'lid.sdoc', 'hazards.sdoc', 'src/heater.c'];
    expectDisk(Object.fromEntries(paths.map((path) => [path, HAZARDS[path].replaceAll('K-1', 'HEAT-1')])));
    expect(await texts(page, '.toast')).toEqual(['Renamed K-1 to HEAT-1Undo']);
  });

  it('duplicates a node', async () => {
    const { menu, done, expectDisk } = await editing(KETTLE, PAGE);
    await done(() => menu('K-2', 'Duplicate'));
    expectDisk({ 'kettle.sdoc': kettle(section('Heating', BOIL, STOP, STOP.replace('K-2', 'K-4')), BEEP) });
  });

  it('shows what points at a node before deleting it, and offers to remove that', async () => {
    const { page, menu, field, save, refused, expectDisk } = await editing(KETTLE, PAGE);
    await menu('K-1', 'Delete…');
    await eventually(() => texts(page, '.references .role, .references b')).toEqual([
      'Relation',
      'K-2',
      'Link',
      'K-3',
      'Relation',
      'L-1',
    ]);
    await refused('Delete');
    expectDisk();
    await field('Remove these references too').check();
    await save('Delete');
    const alone = (text) => text.replace(/\nRELATIONS:.*/s, '');
    expectDisk({
      'kettle.sdoc': kettle(section('Heating', alone(STOP)), BEEP.replace('[LINK: K-1]', 'Boil')),
      'lid.sdoc': lid(alone(LID)),
    });
  });

  it('undoes a change, also an earlier one, unless a later one conflicts with it', async () => {
    const { page, form, edit, field, button, save, done, expectDisk } = await editing(KETTLE, PAGE);
    for (const [id, title] of [
      ['K-1', 'Heat'],
      ['K-3', 'Ring'],
      ['K-3', 'Chime'],
      ['K-2', 'Halt'],
    ]) {
      await edit(id);
      await field('Title').fill(title);
      await save();
    }
    await button('Undo').click();
    await page.getByText('Undone: Edited K-2').waitFor();
    await button('Recent changes').click();
    await done(() => button('Undo: Edited K-1').click());
    const now = { 'kettle.sdoc': KETTLE['kettle.sdoc'].replace('Beep', 'Chime') };
    expectDisk(now);
    await button('Recent changes').click();
    await button('Undo: Edited K-3').last().click();
    await form.getByRole('heading', { name: 'Nothing was changed' }).waitFor();
    expect((await texts(page, '.reasons')).join()).toContain('kettle.sdoc');
    expectDisk(now);
  });

  it('edits and adds far down a page that loads in parts', async () => {
    const blocks = Array.from({ length: 300 }, (_, n) => requirement(`K-${n + 1}`, `Rule ${n + 1}`, 'It shall.'));
    const { page, root, menu, field, save } = await editing({ 'kettle.sdoc': kettle(...blocks) }, `${PAGE}#K-250`);
    await menu('K-250', 'Add after');
    await field('Title').fill('New');
    await save('Add');
    expect(readText(root, 'kettle.sdoc')).toBe(
      kettle(...blocks.toSpliced(250, 0, '[REQUIREMENT]\nUID: K-301\nTITLE: New')),
    );
    expect(await page.evaluate(() => window.document.activeElement.closest('.node').id)).toBe('K-301');
  });
});
