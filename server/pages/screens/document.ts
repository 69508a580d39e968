import { depthOf, shortId } from '../../graph/nodes.js';
import type { GraphDocument, GraphNode } from '../../graph/types.js';
import { fragment } from '../addresses.js';
import { editUrl } from '../forms/form.js';
import { hasFile, isEditable } from '../forms/handles.js';
import type { Page, Screen } from '../page.js';
import { documentHead } from '../parts/document-head.js';
import { isHidden } from '../parts/in-view.js';
import { nodeView } from '../parts/node.js';
import { shownId, titleOf } from '../parts/refs.js';
import { PART_SIZE, type RowScreen, rowsOf, shownNodes } from '../parts/rows.js';

const LONGEST_CONTENTS = 1000;
const DEEPEST_INDENT = 4;

export const DOCUMENT_ROWS: RowScreen = {
  template: '/partials/document-rows',
  shows: () => true,
  view: (page, nodes) => ({
    nodes: nodes.map((node) =>
      isHidden(node) ? { anchor: node.anchor, hiddenType: node.type } : nodeView(page, node),
    ),
  }),
};

/** The fullest contents that aren't too long to use: all titles, all sections, the outer sections, or every so many. */
function listed(document: GraphDocument): GraphNode[] {
  const nodes = shownNodes(document);
  const sections = nodes.filter(({ kind }) => kind === 'section');
  const titled = nodes.filter(
    (node) => node.kind === 'section' || (document.nodesInContents && (node.title || node.kind === 'requirement')),
  );
  if (titled.length <= LONGEST_CONTENTS) return titled;
  const outer = Math.min(...new Set(sections.map(depthOf)));
  const fitting = [sections, sections.filter((node) => depthOf(node) === outer)].find(
    ({ length }) => length > 1 && length <= LONGEST_CONTENTS,
  );
  return fitting ?? titled.filter((_, index) => index % PART_SIZE === 0);
}

function contentsOf(document: GraphDocument) {
  const outer = document.includedAs ? depthOf(document.includedAs) + 1 : 0;
  return listed(document).map((node) => ({
    href: fragment(node.anchor),
    number: node.number,
    title: node.title?.trim() || shortId(shownId(node) ?? '') || titleOf(node),
    depth: Math.min(DEEPEST_INDENT, Math.max(0, depthOf(node) - outer)),
    section: node.kind === 'section',
  }));
}

export function documentScreen(page: Page, document: GraphDocument): Screen {
  return {
    title: document.title,
    template: '/screens/document',
    data: {
      head: documentHead(page, document, page.standalone ? 'standalone' : 'document'),
      contents: contentsOf(document),
      add: isEditable(page) && hasFile(document) ? editUrl('new-node', { document: document.path }) : undefined,
      rows: rowsOf(page, document, DOCUMENT_ROWS),
    },
  };
}
