import type { Page, Screen } from '../page.js';
import { HISTORY_PAGES } from './addresses.js';

const TABS = [
  { address: HISTORY_PAGES.uncommitted, icon: 'changed', label: 'Uncommitted' },
  { address: HISTORY_PAGES.commits, icon: 'commit', label: 'Commits' },
  { address: HISTORY_PAGES.baselines, icon: 'tag', label: 'Baselines' },
  { address: HISTORY_PAGES.compare, icon: 'trace', label: 'Compare' },
];

/** One of the screens below Changes in the menu. */
export const historyScreen = (page: Page, title: string, template: string, data: object): Screen => ({
  title,
  menu: HISTORY_PAGES.uncommitted,
  template: `/history/${template}`,
  data: {
    tabs: TABS.map((tab) => ({ ...tab, href: page.href(tab.address), current: tab.address === page.address })),
    ...data,
  },
});

/** In place of any of them, where git has no answer. */
export const unavailableScreen = (page: Page, reason: string): Screen =>
  historyScreen(page, 'Changes', 'unavailable', { reason });
