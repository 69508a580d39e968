import { digestOf, keyOf, referencesTo, revisionOf } from '../../edit/index.js';
import { flattenNodes } from '../../graph/nodes.js';
import type { GraphDocument, GraphNode } from '../../graph/types.js';
import { describeLocation } from '../../model/span.js';
import type { Project } from '../../project/types.js';
import type { View } from '../page.js';
import { nodeRef } from '../parts/refs.js';
import type { Site } from '../site.js';
import { anyPage, formView } from './form.js';
import { nodeName } from './node.js';

const KINDS = { relation: 'Relation', link: 'Link', marker: 'Marker' };

const count = ({ length }: unknown[]): string => `${length.toLocaleString('en')} node${length === 1 ? '' : 's'}`;

/** Stands for all that goes with these nodes, so that nothing is deleted that came after the question was asked. */
export function doomedDigest(project: Project, outer: readonly GraphNode[]): string {
  const references = referencesTo(project, outer).map(({ kind, from, at }) => [kind, from ? keyOf(from) : at.path]);
  return digestOf([flattenNodes(outer).map(revisionOf), references]);
}

const mentionsView = (site: Site, document: GraphDocument) =>
  [...new Set(document.mentionedBy)]
    .filter((from) => from.document !== document)
    .map((from) => ({ kind: KINDS.link, from: nodeRef(anyPage(site), from), place: describeLocation(from.at) }));

function referencesView(site: Site, nodes: GraphNode[]) {
  const page = anyPage(site);
  return referencesTo(site.project, nodes).map(({ kind, from, at }) => ({
    kind: KINDS[kind],
    from: from && nodeRef(page, from),
    place: describeLocation(at),
  }));
}

export function deleteForm(site: Site, node: GraphNode): View {
  const nodes = flattenNodes([node]).filter(({ document }) => document === node.document);
  const stays = node.includes ? ` The file ${node.includes.path} stays, as a document of its own.` : '';
  const inside = nodes.length > 1 ? `, with the ${count(nodes.slice(1))} inside it` : '';
  const seen = doomedDigest(site.project, [node]);
  return formView(
    'delete',
    {
      title: `Delete ${nodeName(node)}?`,
      action: 'delete',
      submit: 'Delete',
      danger: true,
      hidden: { node: keyOf(node), seen },
    },
    { summary: `It is taken out of ${node.at.path}${inside}.${stays}`, references: referencesView(site, [node]) },
  );
}

export function deleteDocumentForm(site: Site, document: GraphDocument): View {
  const nodes = flattenNodes(document.nodes).filter((node) => node.document === document);
  const hidden = { document: document.path, seen: doomedDigest(site.project, document.nodes) };
  return formView(
    'delete',
    { title: `Delete “${document.title}”?`, action: 'delete-document', submit: 'Delete', danger: true, hidden },
    {
      summary: `The file ${document.path} is deleted, with its ${count(nodes)}.`,
      references: [...referencesView(site, document.nodes), ...mentionsView(site, document)],
    },
  );
}
