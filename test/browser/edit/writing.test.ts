import { createHash } from 'node:crypto';
import { expect, it } from 'vitest';
import { PNG, requirement } from '../../pages/projects.js';
import { describeInBrowser, eventually, texts } from '../browser.js';
import { editing, KETTLE, kettle } from './support.js';

const PAGE = 'project/kettle.html';
const withText = (text) => KETTLE['kettle.sdoc'].replace('The kettle shall boil water.', text);

const give = (area, how, name, bytes) =>
  area.evaluate(
    (element, [how, name, bytes]) => {
      const data = new DataTransfer();
      data.items.add(new File([new Uint8Array(bytes)], name, { type: 'image/png' }));
      const init = { bubbles: true, cancelable: true, clipboardData: data, dataTransfer: data };
      element.dispatchEvent(how === 'paste' ? new ClipboardEvent(how, init) : new DragEvent(how, init));
    },
    [how, name, [...Buffer.from(bytes)]],
  );

describeInBrowser('writing a text', () => {
  it('formats with the toolbar, completes a LINK, and previews both', async () => {
    const { page, edit, field, button, suggested, save, expectDisk } = await editing(KETTLE, PAGE);
    await edit('K-1');
    const toolbar = field('Format Statement');
    await field('Statement').focus();
    await field('Statement').evaluate((area) => area.setSelectionRange(17, 22));
    await button('Bold (Ctrl+B)', toolbar).click();
    await page.keyboard.press('Control+End');
    await page.keyboard.type('\nfast\nlike ');
    await button('Link to a node (Ctrl+K)', toolbar).click();
    await page.keyboard.type('latch');
    await suggested('L-1');
    await field('Statement').evaluate((area) => area.setSelectionRange(area.value.indexOf('fast'), area.value.length));
    await button('Bulleted list', toolbar).click();
    await eventually(() => texts(page, '.rendered :is(strong, li)')).toEqual(['boil', 'fast', 'like Latch']);
    expectDisk();
    await save();
    expectDisk({ 'kettle.sdoc': withText('The kettle shall **boil** water.\n\n- fast\n- like [LINK: L-1]') });
  });

  it.each([
    ['It is **hot**.', '>>>\nIt is **hot**.\n<<<'],
    ['- A list', '>>>\n- A list\n<<<'],
    ['It is 2 * 3 < 7, see [LINK: K-1] and https://example.org/a_b.', null],
    ['It takes a char *p.', null],
  ])('makes a block of a one-line text only if it gains formatting: %s', async (typed, block) => {
    const withLine = (line) => kettle(requirement('K-1', 'Boil', 'It is hot.')).replace('It is hot.', line);
    const { page, edit, field, save, expectDisk } = await editing({ 'kettle.sdoc': withLine('It is hot.') }, PAGE);
    await edit('K-1');
    await field('Statement').fill(typed);
    await save();
    expectDisk({ 'kettle.sdoc': withLine(block ?? typed) });
    expect(await page.locator('#K-1 .prose :is(strong, li)').count()).toBe(block ? 1 : 0);
  });

  it.each(['paste', 'drop'])('takes an image by %s', async (how) => {
    const { page, edit, field, save, expectDisk } = await editing(KETTLE, PAGE);
    await edit('K-1');
    await field('Statement').press('Control+End');
    await give(field('Statement'), how, 'Red dot.png', PNG);
    await page.waitForFunction(() => document.querySelector('.rendered img')?.naturalWidth === 1);
    await save();
    const path = `_assets/Red-dot-${createHash('sha256').update(PNG).digest('hex').slice(0, 8)}.png`;
    const text = `The kettle shall boil water.\n\n.. image:: ${path}\n   :alt: Red dot`;
    expectDisk({ [path]: PNG, 'kettle.sdoc': withText(text) });
    await page.waitForFunction(() => document.querySelector('#K-1 img').naturalWidth === 1);
  });

  it.each([
    ['<svg xmlns="http://www.w3.org/2000/svg"><script>window.ran = 1</script></svg>', 'could run script'],
    ['<html>Not a picture', 'no PNG'],
  ])('says why it refuses %s', async (content, reason) => {
    const { page, edit, field, expectDisk } = await editing(KETTLE, PAGE, { expected: /status of 400/ });
    await edit('K-1');
    await give(field('Statement'), 'drop', 'a.png', content);
    await eventually(() => texts(page, '[data-field=STATEMENT] .fault')).toEqual([expect.stringContaining(reason)]);
    expectDisk();
  });
});
