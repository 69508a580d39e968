import { depthOf, shortId } from '../../graph/nodes.js';
import type { GraphDocument, GraphNode } from '../../graph/types.js';
import type { Page } from '../page.js';
import { documentHead } from '../parts/document-head.js';
import { isLeftOut } from '../parts/in-view.js';
import { nodeView } from '../parts/node.js';
import { shownNodes } from '../parts/rows.js';

const DEEPEST_INDENT = 4;

/** A section's heading goes along with its first node, where it would be left alone at the end of the page before. */
function startsPage(nodes: readonly { node: GraphNode }[], index: number, types: readonly string[]): boolean {
  const opens = (at: number): boolean =>
    nodes[at]?.node.kind === 'section' && nodes[at + 1]?.node.container === nodes[at]?.node;
  const breaks = (at: number): boolean => types.includes(nodes[at]?.node.type ?? '') || (opens(at) && breaks(at + 1));
  return index > 0 && breaks(index) && !opens(index - 1);
}

/** Listings, faults and incoming links serve someone who works on the project, not someone who reads it. */
function printedNode(page: Page, node: GraphNode) {
  const view = nodeView(page, node);
  return { ...view, code: undefined, problems: [], relations: { ...view.relations, mentions: [] } };
}

/** One document on paper: its cover, its contents and its nodes. `mark` is an id that no other part has. */
export function printedPart(page: Page, document: GraphDocument, mark: string) {
  const { breakBefore } = page.site.project.config.pdf;
  const outer = document.includedAs ? depthOf(document.includedAs) + 1 : 0;
  const isListed = (node: GraphNode): boolean =>
    !!node.title && !isLeftOut(node, 'TITLE') && (node.kind === 'section' || document.nodesInContents);
  const nodes = shownNodes(document).map((node, index) => ({
    node,
    mark: isListed(node) ? `${mark}-${index}` : undefined,
  }));
  return {
    mark,
    title: document.title,
    facts: documentHead(page, document, 'table').chips,
    contents: nodes.flatMap(({ node, mark }) => {
      const id = node.kind === 'requirement' && node.uid && !isLeftOut(node, 'UID') ? shortId(node.uid) : undefined;
      const depth = Math.min(DEEPEST_INDENT, depthOf(node) - outer);
      return mark
        ? [{ mark, id, depth, number: node.number, title: node.title, section: node.kind === 'section' }]
        : [];
    }),
    nodes: nodes.map(({ node, mark }, index) => ({
      mark,
      breaks: startsPage(nodes, index, breakBefore),
      view: printedNode(page, node),
    })),
  };
}
