import { expect, it } from 'vitest';
import { FILL_ID, tankFolder } from '../../pages/projects.js';
import { readText } from '../../support/folders.js';
import { describeInBrowser, texts } from '../browser.js';
import { editing, KETTLE, kettle, LID, lid } from './support.js';

describeInBrowser('each kind of file is written in its own way', () => {
  it('an included document, from the page of the one that includes it', async () => {
    const outer = kettle('[REQUIREMENT]\nUID: K-1\nTITLE: Boil', '[DOCUMENT_FROM_FILE]\nFILE: parts/lid.sdoc');
    const files = { 'kettle.sdoc': outer, 'parts/lid.sdoc': lid(LID) };
    const { edit, menu, field, save, expectDisk } = await editing(files, 'project/kettle.html');
    await edit('L-1');
    await field('Title').fill('Catch');
    await save();
    await menu('section-Lid', 'Add inside');
    await field('UID').fill('L-2');
    await field('Title').fill('Hinge');
    await save('Add');
    await edit('section-Lid');
    await field('Title').fill('Cover');
    await save();
    const inner = lid(LID.replace('Latch', 'Catch'), '[REQUIREMENT]\nUID: L-2\nTITLE: Hinge');
    expectDisk({ 'parts/lid.sdoc': inner.replace('Lid', 'Cover') });
  });

  it('a Markdown document', async () => {
    const text = '# Spout\n\n## Pour\n\n**UID**: S-1\n\nIt shall pour.\n';
    const { edit, menu, field, save, expectDisk } = await editing({ 'spout.md': text }, 'project/spout.html');
    await edit('S-1');
    await field('Statement').fill('It shall pour *cleanly*.');
    await save();
    await menu('S-1', 'Add after');
    await field('UID').fill('S-2');
    await field('Title').fill('Drip');
    await field('Statement').fill('It shall not drip.');
    await save('Add');
    const added = '\n## Drip\n\n**UID**: S-2\n\n**Statement**: It shall not drip.\n';
    expectDisk({ 'spout.md': text.replace('pour.', 'pour *cleanly*.') + added });
  });

  it('the 2023 syntax', async () => {
    const old = (intro, more) =>
      `[DOCUMENT]\nTITLE: Old\n\n[FREETEXT]\n${intro}\n[/FREETEXT]\n\n[SECTION]\nTITLE: Base\n\n[REQUIREMENT]\nUID: O-1
REFS:\n- TYPE: Parent\n  VALUE: K-1\n${more}TITLE: Stand\n\n[/SECTION]\n`;
    const files = { ...KETTLE, 'old.sdoc': old('About it.', '') };
    const { page, edit, field, button, suggested, save, expectDisk } = await editing(files, 'project/old.html');
    await edit('text');
    await field('Statement').fill('All about it.');
    await save();
    await edit('O-1');
    await button('Add a relation').click();
    await page.keyboard.type('K-2');
    await suggested('Stop');
    await save();
    expectDisk({ 'old.sdoc': old('All about it.', '- TYPE: Parent\n  VALUE: K-2\n') });
  });

  it('a requirement in a C comment, whose text cannot end the comment', async () => {
    const root = tankFolder();
    const [code, sidecar] = [readText(root, 'src/tank.c'), readText(root, 'docs/driver.sdoc')];
    const { page, edit, field, save, refused, expectDisk } = await editing(root, 'project/docs/driver.html');
    await edit(FILL_ID);
    const text = await field('Statement').inputValue();
    await field('Statement').fill(`${text} */ int evil; /*`);
    await refused();
    expect(await texts(page, '[data-field=STATEMENT] .fault')).toEqual([expect.stringContaining('comment')]);
    expectDisk();
    await field('Statement').fill(text.replace('solenoid.', 'valve.\n3. It shall log that.'));
    await field('Title').fill('Filling');
    await save();
    expectDisk({
      'src/tank.c': code.replace('solenoid.', 'valve.\n * 3. It shall log that.'),
      'docs/driver.sdoc': sidecar.replace('TITLE: tank_fill\n', 'TITLE: Filling\n'),
    });
  });
});
