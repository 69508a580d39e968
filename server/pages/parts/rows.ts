import { flattenNodes } from '../../graph/nodes.js';
import type { GraphDocument, GraphNode } from '../../graph/types.js';
import { onceEach } from '../../model/once.js';
import { withParameters } from '../answers/labels.js';
import type { Page, View } from '../page.js';
import { isHidden } from './in-view.js';
import { equationId } from './prose.js';

export const PART_SIZE = 50;

/** A screen that has a row for each of some of a document's nodes. */
export interface RowScreen {
  template: string;
  shows(node: GraphNode): boolean;
  /** `part` tells these rows from others on the page. */
  view(page: Page, nodes: GraphNode[], document: GraphDocument, part: number): object;
}

const allNodes = onceEach((document: GraphDocument) => flattenNodes(document.nodes));

export const shownNodes = (document: GraphDocument): GraphNode[] =>
  allNodes(document).filter((node) => !isHidden(node));

const nodesOf = (document: GraphDocument, screen: RowScreen): GraphNode[] => allNodes(document).filter(screen.shows);

function loadsInParts({ site, standalone, whole }: Page, count: number): boolean {
  const { lazyThreshold } = site.project.config;
  return site.served && !standalone && !whole && lazyThreshold > 0 && count > Math.max(lazyThreshold, PART_SIZE);
}

/** The rows of a page: all of them, or the first part and where to fetch each of the others. */
export function rowsOf(page: Page, document: GraphDocument, screen: RowScreen) {
  const nodes = nodesOf(document, screen);
  const size = loadsInParts(page, nodes.length) ? PART_SIZE : nodes.length;
  const later = [];
  for (let first = size; first < nodes.length; first += size) {
    later.push({ part: first / size, from: first + 1, to: Math.min(nodes.length, first + size) });
  }
  // The page's security policy is set before its later parts are made.
  page.needs.diagrams ||= nodes.slice(size).some(({ fields }) => fields.some(({ value }) => /mermaid/i.test(value)));
  return {
    template: screen.template,
    count: nodes.length,
    first: screen.view(page, nodes.slice(0, size), document, 0),
    later,
    from: later.length > 0 ? page.href(withParameters('_parts/rows', { page: page.address })) : undefined,
  };
}

const holds = (node: GraphNode, anchor: string): boolean =>
  node.anchor === anchor ||
  node.fields.some(({ marks }) =>
    marks?.some(({ kind, value }) => (kind === 'equation' ? equationId(value) : kind === 'anchor' && value) === anchor),
  );

/** One part of a long page, by its number or by an anchor in it. */
export function rowsPart(
  page: Page,
  document: GraphDocument,
  screen: RowScreen,
  wanted: number | string,
): (View & { part: number }) | undefined {
  const nodes = nodesOf(document, screen);
  const part =
    typeof wanted === 'number' ? wanted : Math.floor(nodes.findIndex((node) => holds(node, wanted)) / PART_SIZE);
  const shown = part < 0 ? [] : nodes.slice(part * PART_SIZE, (part + 1) * PART_SIZE);
  if (shown.length === 0) return undefined;
  return { part, template: screen.template, data: screen.view(page, shown, document, part) };
}
