import type { GraphDocument, GraphNode } from '../../graph/types.js';
import { listAddress, PAGES } from '../answers/labels.js';
import { type Tally, tally } from '../measures.js';
import type { Page, Screen } from '../page.js';
import { coverageTabs } from '../parts/coverage-tabs.js';
import { percent, type Share, scopeOf, sharesOf, totalOf } from '../parts/meters.js';
import { titleOf } from '../parts/refs.js';
import { type Rectangle, squarify } from '../parts/squarify.js';

/** The shape that the map has on a wide screen. Tiles are placed in percentages, and on a phone turned on their side. */
const MAP: Rectangle = { x: 0, y: 0, width: 220, height: 100 };
/** Smaller tiles than this many would give can't be read or hit, so the map then stops at documents. */
const MOST_TILES = 120;

interface Area {
  title: string;
  place: GraphDocument | GraphNode;
  counts: Tally;
  weight: number;
}

/** A document's outer sections, if they hold all its requirements. */
function sectionsOf(area: (place: GraphNode, title: string) => Area, document: GraphDocument, total: number): Area[] {
  let { nodes } = document;
  for (;;) {
    const sections = nodes
      .filter(({ kind }) => kind === 'section')
      .map((section) => area(section, titleOf(section)))
      .filter(({ weight }) => weight > 0);
    if (sections.reduce((sum, { weight }) => sum + weight, 0) < total) return [];
    if (sections.length > 1) return sections;
    nodes = sections[0]?.place.nodes ?? [];
  }
}

function styleOf({ x, y, width, height }: Rectangle, within: Rectangle): string {
  const share = (part: number, whole: number): string => `${((100 * part) / whole).toFixed(2)}%`;
  const [left, top] = [share(x - within.x, within.width), share(y - within.y, within.height)];
  return `--x:${left};--y:${top};--w:${share(width, within.width)};--h:${share(height, within.height)}`;
}

function paint(page: Page, { title, place, counts }: Area, share: Share) {
  const total = totalOf(share, counts);
  const covered = percent(counts[share.has], total);
  const failed = share.has === 'passed' ? counts.failed : 0;
  const level = covered === 100 ? 'full' : covered >= 50 ? 'most' : covered > 0 ? 'some' : 'nothing';
  return {
    title,
    level: total === 0 ? 'exempt' : failed > 0 ? 'failed' : level,
    figure: total === 0 ? 'Root' : `${covered}% of ${total}${failed > 0 ? `, ${failed} failed` : ''}`,
    href: page.href(listAddress({ ...scopeOf(page.site, place), is: 'requirement' })),
  };
}

export function treeMapScreen(page: Page): Screen {
  const { graph } = page.site.project;
  const area = (place: Area['place'], title: string): Area => {
    const counts = tally(graph, place.nodes);
    return { title, place, counts, weight: counts.requirement };
  };
  const documents = graph.documents
    .filter(({ includedAs }) => !includedAs)
    .map((document) => ({ ...area(document, document.title), document }))
    .filter(({ weight }) => weight > 0)
    .map((whole) => ({ ...whole, sections: sectionsOf(area, whole.document, whole.weight) }));
  const detailed = documents.reduce((sum, { sections }) => sum + (sections.length || 1), 0) <= MOST_TILES;
  const placed = squarify(documents, MAP);
  return {
    title: 'Tree map',
    menu: PAGES.coverage,
    template: '/screens/tree-map',
    data: {
      tabs: coverageTabs(page),
      empty: documents.length === 0,
      maps: sharesOf(page.site).map((share) => ({
        ...share,
        documents: placed.map((whole) => ({
          ...paint(page, whole, share),
          style: styleOf(whole, MAP),
          tiles: squarify(detailed ? whole.sections : [], whole).map((section) => ({
            ...paint(page, section, share),
            style: styleOf(section, whole),
          })),
        })),
      })),
    },
  };
}
