import { expect, it } from 'vitest';
import { recentChanges } from '../../server/pages/forms/recent.js';
import { chipsFor } from '../../server/pages/parts/provenance.js';
import { folder } from '../support/folders.js';
import { appOn, textOf } from '../web/app.js';
import { document, requirement, tankFolder } from './projects.js';

it.each([
  [{}, 'Links are not tracked yet'],
  [{ 'plumbline.lock': '' }, 'No link is suspect'],
])('vouches for links only where they are tracked: %j', async (lock, said) => {
  const { get } = await appOn(folder({ 'a.sdoc': document('A', [requirement('A-1', 'One', 'Text.')]), ...lock }));
  expect(textOf(await get('/drift.html')).match(/Links are not tracked yet|No link is suspect/g)).toEqual([said]);
});

it('sends a reader from a drifted node to the Drift screen, and not to a terminal', async () => {
  const html = await (await appOn(tankFolder())).get('/project/docs/driver.html');
  expect(html).toContain('<a href="../../drift.html">Review it under Drift</a>');
  expect(html).not.toContain('plumbline drift');
});

it("shows another tool's provenance in two chips at the end, and loses none of it", () => {
  const fields = Object.entries({
    FOREIGN_MODIFIED_BY: 'editor',
    FOREIGN_CREATED_ON: '2020-12-17T15:21:28.033+01:00',
    FOREIGN_CREATED_BY: 'author',
    FOREIGN_CREATED_THRU: 'Copying',
    FOREIGN_ID: '7',
  }).map(([name, value]) => ({ name, value }));
  expect(chipsFor(fields, ({ name }) => ({ label: name }))).toEqual([
    { label: 'FOREIGN_ID' },
    {
      label: 'Created',
      values: ['2020-12-17 by author (Copying)'],
      title: '2020-12-17T15:21:28.033+01:00 by author (Copying)',
    },
    { label: 'Modified', values: ['by editor'], title: 'by editor' },
  ]);
});

it('tells the age of a change in its largest unit', () => {
  const changes = [0.5, 1, 59, 150, 3000].map((minutes) => ({ date: new Date(-minutes * 60_000) }));
  expect(recentChanges(changes, 0).data.changes.map(({ byline }) => byline)).toEqual([
    'just now',
    '1 minute ago',
    '59 minutes ago',
    '2 hours ago',
    '2 days ago',
  ]);
});
