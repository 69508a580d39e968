import { keyOf, type Place } from '../../edit/index.js';
import { flattenNodes, outermost } from '../../graph/nodes.js';
import type { GraphDocument, GraphNode } from '../../graph/types.js';
import { clip } from '../answers/catalog.js';
import type { View } from '../page.js';
import { shownId, titleOf } from '../parts/refs.js';
import type { Site } from '../site.js';
import { formView } from './form.js';
import { hasFile, hasPlace, holdsNodes } from './handles.js';
import { nodeName } from './node.js';

const LONGEST_LABEL = 70;

export const STEPS = ['up', 'down', 'in'] as const;
export type Step = (typeof STEPS)[number];

export const beside = (node: GraphNode, position: Place['position']): Place => ({
  document: node.document,
  node,
  position,
});

/** Where a node goes to be the first in a node or a document. `moved` is never its own neighbour. */
export function startOf(document: GraphDocument, node: GraphNode | undefined, moved?: GraphNode): Place {
  const first = (node ?? document).nodes.find((inner) => inner !== moved && hasPlace(inner));
  return first ? beside(first, 'before') : { document, node, position: 'inside' };
}

/** One step up or down, and at either end of a section out of it; or into the section above. */
export function stepFrom(node: GraphNode, step: Step): Place | undefined {
  const container = node.container ?? node.document.includedAs;
  const siblings = (container ?? node.document).nodes.filter(hasPlace);
  const index = siblings.indexOf(node);
  const neighbour = index < 0 ? undefined : siblings[index + (step === 'down' ? 1 : -1)];
  if (step === 'in') return neighbour && holdsNodes(neighbour) ? beside(neighbour, 'inside') : undefined;
  const passed = neighbour ?? container;
  return passed && beside(passed, step === 'up' ? 'before' : 'after');
}

export const documentsWithFiles = ({ project }: Site): GraphDocument[] => project.graph.documents.filter(hasFile);

/** The nodes of a document that another can be put beside, as the options of a list. */
export function placeOptions(document: GraphDocument, moved: GraphNode) {
  const own = new Set(flattenNodes([moved]));
  const label = (node: GraphNode) =>
    clip([node.number, node.uid && shownId(node), titleOf(node)].filter(Boolean).join(' '), LONGEST_LABEL);
  const nodes = flattenNodes(document.nodes).filter((node) => hasPlace(node) && !own.has(node));
  return { chosen: '', options: [['', 'All its nodes'], ...nodes.map((node) => [keyOf(node), label(node)])] };
}

export const moveForm = (site: Site, node: GraphNode, revision: string): View =>
  formView(
    'move',
    {
      title: `Move ${nodeName(node)}`,
      action: 'move',
      submit: 'Move',
      hidden: { node: keyOf(node), revision, follow: 'true' },
    },
    {
      documents: {
        chosen: node.document.path,
        options: documentsWithFiles(site).map(({ path, title }) => [path, `${title} (${path})`]),
      },
      places: placeOptions(node.document, node),
    },
  );

/** The documents on other pages, which a node can be dropped on while it is dragged. */
export const trayView = (site: Site, node: GraphNode): View => ({
  template: '/edit/tray',
  data: { documents: documentsWithFiles(site).filter((other) => outermost(other) !== outermost(node.document)) },
});
