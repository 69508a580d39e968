import { codeOf } from '../../graph/tracing.js';
import type { GraphDocument, GraphNode } from '../../graph/types.js';
import { fragment } from '../addresses.js';
import type { Ref } from '../answers/catalog.js';
import type { Badge } from '../answers/labels.js';
import { gapsOf } from '../measures.js';
import type { Page, Screen } from '../page.js';
import { documentHead } from '../parts/document-head.js';
import { statementHtml } from '../parts/fields.js';
import { codeView, farEnd, linkRef, marksOf, nodeRef, testView, type Way } from '../parts/refs.js';
import { linksOf, unresolved } from '../parts/relations.js';
import { type RowScreen, rowsOf } from '../parts/rows.js';

/** A longer chain goes on in the deep trace of the last node drawn, which keeps a site's size linear. */
export const DEEPEST = 8;

interface Card {
  ref: Ref;
  marks: Badge[];
  /** Only a card that a later one points back to needs an ID. */
  id: string | undefined;
  again: string | undefined;
  html: string | undefined;
  beyond: object | undefined;
  goesOn: string | undefined;
}

/** Draws each node once on each side of a page. Where it comes up again, it points back. */
function createDrawer(page: Page, deep: boolean, part: number) {
  const drawn = { parents: new Map<GraphNode, Card>(), children: new Map<GraphNode, Card>() };
  let repeats = 0;

  function beyond(node: GraphNode, way: Way, depth: number): object {
    const down = way === 'children';
    return {
      nodes: linksOf(node, way).map((link) => {
        const far = farEnd(link, way);
        const card: Card = {
          ref: linkRef(page, link, way),
          marks: marksOf(page, far),
          id: undefined,
          again: undefined,
          html: undefined,
          beyond: undefined,
          goesOn: undefined,
        };
        const first = drawn[way].get(far);
        const leads = linksOf(far, way).length > 0 || (down && far.code.length + far.verification.tests.length > 0);
        if (first) {
          first.id ??= `pl-drawn-${part}-${++repeats}`;
          card.again = fragment(first.id);
          return card;
        }
        drawn[way].set(far, card);
        if (!deep) card.html = statementHtml(page, far);
        else if (leads && depth < DEEPEST) card.beyond = beyond(far, way, depth + 1);
        else if (leads) card.goesOn = page.href(page.site.addresses.node(far, 'deepTrace'));
        return card;
      }),
      missing: down
        ? unresolved(page, node, 'Child').concat(unresolved(page, node, 'File'))
        : unresolved(page, node, 'Parent'),
      code: down ? codeOf(node).map((link) => codeView(page, link)) : [],
      tests: down ? node.verification.tests.map((test) => testView(page, test)) : [],
    };
  }
  return (node: GraphNode, way: Way): object => beyond(node, way, 1);
}

const isTraced = (node: GraphNode): boolean =>
  node.kind === 'requirement' || node.parents.length + node.children.length + node.code.length > 0;

const holdsTraced = (node: GraphNode): boolean => node.nodes.some((inner) => isTraced(inner) || holdsTraced(inner));

const traceRows = (deep: boolean): RowScreen => ({
  template: '/partials/trace-rows',
  shows: (node) => isTraced(node) || (node.kind === 'section' && holdsTraced(node)),
  view(page, nodes, _, part) {
    const draw = createDrawer(page, deep, part);
    return {
      rows: nodes.map((node) => {
        const { anchor, number } = node;
        if (!isTraced(node)) return { anchor, number, heading: node.title?.trim() ?? '' };
        return {
          anchor,
          ref: Object.assign(nodeRef(page, node), { title: node.title }),
          html: statementHtml(page, node),
          badges: marksOf(page, node),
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
