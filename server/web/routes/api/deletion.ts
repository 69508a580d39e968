import { referencesTo } from '../../../edit/index.js';
import { refuse } from '../../../edit/refusal.js';
import { flattenNodes } from '../../../graph/nodes.js';
import type { GraphDocument, GraphNode } from '../../../graph/types.js';
import type { Project } from '../../../project/types.js';
import { FLAG, oneOf, TEXT } from '../schemas.js';
import { EDIT } from './editing.js';
import { apiId } from './lookup.js';
import { DRY_RUN } from './operation.js';
import { listOf, noted, shapeOf } from './shapes.js';

export type Deleting = { Querystring: { recursive?: boolean; removeReferences?: boolean; dryRun?: boolean } };

export const DELETING = {
  recursive: noted(FLAG, 'Also delete the nodes inside it. Without this it must have none.'),
  removeReferences: noted(FLAG, 'Also remove the relations and LINKs to what goes. Without this there must be none.'),
  ...DRY_RUN,
};

export const DELETION = shapeOf({
  deleted: listOf(TEXT),
  removedReferences: listOf(shapeOf({ kind: oneOf(['relation', 'link']), from: TEXT, to: TEXT })),
  edit: EDIT,
});

/** All that goes with a node or a document. An ETag covers none of it, so it has to be asked for and is then listed. */
export function lossesOf(project: Project, subject: GraphNode | GraphDocument, recursive = false) {
  const { graph } = project;
  const [outer, document] = 'kind' in subject ? [[subject], subject.document] : [subject.nodes, subject];
  const going = flattenNodes(outer).filter((node) => node.document === document);
  if (!recursive && going.some((node) => node !== subject))
    refuse('It has nodes inside it. Add recursive=true to delete those too.');
  const references = referencesTo(project, outer).flatMap(({ kind, from, to }) =>
    from ? { kind, from: apiId(graph, from), to: apiId(graph, to) } : [],
  );
  const mentions = subject === document ? document.mentionedBy.filter((from) => from.document !== document) : [];
  return {
    deleted: going.map((node) => apiId(graph, node)),
    removedReferences: [
      ...references,
      ...mentions.map((from) => ({ kind: 'link', from: apiId(graph, from), to: document.path })),
    ],
  };
}
