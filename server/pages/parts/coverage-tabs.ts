import { PAGES } from '../answers/labels.js';
import type { Page } from '../page.js';
import type { Site } from '../site.js';

/** The coverage screens that this project has. */
export const coverageScreens = (site: Site) =>
  [
    { address: PAGES.coverage, label: 'Requirements', icon: 'document', on: site.has('REQUIREMENTS_COVERAGE_SCREEN') },
    { address: PAGES.treeMap, label: 'Tree map', icon: 'map', on: site.has('TREE_MAP_SCREEN') },
    { address: PAGES.sources, label: 'Source', icon: 'code', on: site.project.graph.sources.size > 0 },
  ].filter(({ on }) => on);

export const coverageTabs = (page: Page) =>
  coverageScreens(page.site).map(({ address, label, icon }) => ({
    label,
    icon,
    href: page.href(address),
    current: address === page.address,
  }));
