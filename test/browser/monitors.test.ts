import { expect, it } from 'vitest';
import { doorFiles, FAILING, PASSING } from '../monitors/projects.js';
import { DOOR } from '../monitors/support.js';
import { exampleFolder, folder, readText, writeFiles } from '../support/folders.js';
import { describeInBrowser, eventually, open, PUBLISHERS, seriousFindings, texts } from './browser.js';

const HOSTILE = '<img src=x onerror=alert(1)>';

describeInBrowser('a formal statement', () => {
  it.each(Object.keys(PUBLISHERS))(
    'is drawn with its verdict, its coverage and the path to a violation, %s',
    async (mode) => {
      const root = folder(
        doorFiles({ 'traces/a.csv': FAILING, 'door.dot': DOOR.replaceAll('"open"', `"${HOSTILE}"`) }),
      );
      const page = await open(`${await PUBLISHERS[mode](root)}project/a.html`, {
        viewport: { width: 390, height: 800 },
      });
      expect(await texts(page, '.model > header .badge, .model > details > summary')).toEqual([
        'Failed',
        '2 of 3 transitions covered',
      ]);
      const drawn = (kind) => texts(page, `.automaton .${kind} > text`);
      expect([(await drawn('path')).sort(), await drawn('untaken'), await drawn('violated')]).toEqual([
        ['knock', 'push'],
        ['pull'],
        [HOSTILE],
      ]);
      expect(await texts(page, '.replay td:last-child')).toEqual(['shut', HOSTILE, `violation in ${HOSTILE}`]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
      expect(await seriousFindings(page)).toEqual([]);
    },
  );

  it("shows an enforcer's derived recoveries and its proof", async () => {
    const page = await open(
      `${await PUBLISHERS.static(exampleFolder())}project/docs/example/requirements/2-software.html`,
    );
    expect(await texts(page, '#SW-3 .model > :is(ul, p)')).toEqual([
      expect.stringContaining('lock := 1 is derived'),
      expect.stringMatching(/^Proved/),
    ]);
  });

  it('follows a new trace, and its suspect link is accepted on the page', async () => {
    const root = folder(doorFiles({ 'plumbline.lock': '', 'traces/a.csv': PASSING }));
    const page = await open(`${await PUBLISHERS.served(root)}project/a.html`);
    writeFiles(root, { 'traces/new.csv': FAILING });
    await eventually(() => texts(page, '.model > header .badge')).toEqual(['Suspect link', 'Failed']);
    await page.locator('.model').getByRole('link', { name: 'Suspect link' }).click();
    await page
      .locator('.review', { hasText: 'door.dot' })
      .getByRole('button', { name: /Accept/ })
      .click();
    await eventually(() => readText(root, 'plumbline.lock')).toContain('SW-1 model:door.dot');
  });
});
