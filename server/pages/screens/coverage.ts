import { depthOf, flattenNodes } from '../../graph/nodes.js';
import { PAGES } from '../answers/labels.js';
import { projectTally, tally } from '../measures.js';
import type { Page, Screen } from '../page.js';
import { coverageTabs } from '../parts/coverage-tabs.js';
import { coverageOf, scopeOf, sharesOf } from '../parts/meters.js';
import { titleOf } from '../parts/refs.js';

const DEEPEST_INDENT = 4;
/** With more sections than this, each document's are folded away at first. */
const MOST_OPEN = 60;

export function coverageScreen(page: Page): Screen {
  const { site } = page;
  const { graph } = site.project;
  const documents = graph.documents
    .filter(({ includedAs }) => !includedAs)
    .map((document) => ({
      title: document.title,
      href: page.href(site.addresses.document(document)),
      ...coverageOf(page, tally(graph, document.nodes), scopeOf(site, document)),
      sections: flattenNodes(document.nodes)
        .filter(({ kind }) => kind === 'section')
        .map((section) => ({
          title: titleOf(section),
          number: section.number,
          href: page.href(site.addresses.node(section)),
          depth: Math.min(DEEPEST_INDENT, depthOf(section) + 1),
          ...coverageOf(page, tally(graph, section.nodes), scopeOf(site, section)),
        }))
        .filter(({ count }) => count > 0),
    }))
    .filter(({ count }) => count > 0);
  return {
    title: 'Requirement coverage',
    menu: PAGES.coverage,
    template: '/screens/coverage',
    data: {
      tabs: coverageTabs(page),
      shares: sharesOf(site),
      total: coverageOf(page, projectTally(graph), {}),
      open: documents.reduce((sum, { sections }) => sum + sections.length, 0) <= MOST_OPEN,
      documents,
    },
  };
}
