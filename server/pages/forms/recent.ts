import type { PastChange } from '../../edit/editor.js';
import type { View } from '../page.js';

/** The server doesn't know its reader's time zone, so it tells an age and not a time of day. */
function ageOf(date: Date, now: number): string {
  const minutes = Math.floor((now - date.getTime()) / 60_000);
  if (minutes < 1) return 'just now';
  const ago = (count: number, unit: Intl.RelativeTimeFormatUnit) =>
    new Intl.RelativeTimeFormat('en').format(-Math.floor(count), unit);
  if (minutes < 60) return ago(minutes, 'minute');
  return minutes < 24 * 60 ? ago(minutes / 60, 'hour') : ago(minutes / 60 / 24, 'day');
}

/** The changes that can be undone, with who made each and when. */
export const recentChanges = (changes: PastChange[], now = Date.now()): View => ({
  template: '/edit/history',
  data: {
    changes: changes.map(({ author, date, ...change }) => ({
      ...change,
      byline: [author?.name, ageOf(date, now)].filter(Boolean).join(', '),
    })),
  },
});
