import type { GraphDocument, GraphNode } from '../../graph/types.js';
import { fragment } from '../addresses.js';
import { codeOf, gapsOf } from '../measures.js';
import type { Page, Screen } from '../page.js';
import { documentHead } from '../parts/document-head.js';
import { statementHtml } from '../parts/fields.js';
import { graphHref } from '../parts/node.js';
import { badgesOf, codeView, farEnd, linkRef, marksOf, nodeRef, testView, type Way } from '../parts/refs.js';
import { linksOf, unresolved } from '../parts/relations.js';
import { type RowScreen, rowsOf } from '../parts/rows.js';

/** A longer chain goes on in the deep trace of the last node drawn, which keeps a site's size linear. */
const DEEPEST = 8;

/** Draws each node once on each side of a page. Where it comes up again, it points back. */
function createDrawer(page: Page, deep: boolean, part: number) {
  const drawn = { parents: new Map<GraphNode, { id?: string }>(), children: new Map<GraphNode, { id?: string }>() };
  let repeats = 0;

  function beyond(node: GraphNode, way: Way, depth: number): object {
    const down = way === 'children';
    return {
      nodes: linksOf(node, way).map((link) => {
        const far = farEnd(link, way);
        const card = { ref: linkRef(page, link, way), marks: marksOf(page, far) };
        const first = drawn[way].get(far);
        if (first) {
          first.id ??= `pl-drawn-${part}-${++repeats}`;
          return { ...card, again: fragment(first.id) };
        }
        const place = {};
        const leads = linksOf(far, way).length > 0 || (down && far.code.length + far.verification.tests.length > 0);
        if (!deep || leads) drawn[way].set(far, place);
        if (!deep) return { ...card, place, html: statementHtml(page, far) };
        if (!leads) return card;
        if (depth < DEEPEST) return { ...card, place, beyond: beyond(far, way, depth + 1) };
        return { ...card, place, goesOn: page.href(page.site.addresses.node(far, 'deepTrace')) };
      }),
      missing: [...unresolved(node, down ? 'Child' : 'Parent'), ...(down ? unresolved(node, 'File') : [])],
      code: down ? codeOf(node).map((link) => codeView(page, link)) : [],
      tests: down ? node.verification.tests.map((test) => testView(page, test)) : [],
    };
  }
  return (node: GraphNode, way: Way): object => beyond(node, way, 1);
}

const isTraced = (node: GraphNode): boolean =>
  node.kind === 'requirement' || node.parents.length + node.children.length + node.code.length > 0;

const traceRows = (deep: boolean): RowScreen => ({
  template: '/partials/trace-rows',
  shows: (node) => isTraced(node) || node.kind === 'section',
  view(page, nodes, _, part) {
    const draw = createDrawer(page, deep, part);
    return {
      rows: nodes.map((node) => {
        const { anchor, number } = node;
        if (!isTraced(node)) return { anchor, number, heading: node.title?.trim() ?? '' };
        return {
          anchor,
          ref: { ...nodeRef(page, node), title: node.title?.trim() },
          html: statementHtml(page, node),
          badges: badgesOf(page, node),
          graph: graphHref(page, node),
          gaps: gapsOf(page.site.project.graph, node),
          above: draw(node, 'parents'),
          below: draw(node, 'children'),
        };
      }),
    };
  },
});

export const TRACE_ROWS = traceRows(false);
export const DEEP_TRACE_ROWS = traceRows(true);

const traceScreenOf =
  (deep: boolean) =>
  (page: Page, document: GraphDocument): Screen => ({
    title: `${document.title}: ${deep ? 'deep trace' : 'trace'}`,
    template: '/screens/trace',
    data: {
      deep,
      head: documentHead(page, document, deep ? 'deepTrace' : 'trace'),
      rows: rowsOf(page, document, deep ? DEEP_TRACE_ROWS : TRACE_ROWS),
    },
  });

export const traceScreen = traceScreenOf(false);
export const deepTraceScreen = traceScreenOf(true);
