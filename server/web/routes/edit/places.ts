import { nodeAt, type Place } from '../../../edit/index.js';
import { documentAt } from '../../../graph/find.js';
import type { GraphNode } from '../../../graph/types.js';
import { startOf } from '../../../pages/forms/places.js';
import type { Project } from '../../../project/types.js';
import { oneOf, TEXT } from '../schemas.js';

/** A place as a request gives it: by a node, or else by a document. */
export interface PlaceParameters {
  document?: string | undefined;
  beside?: string | undefined;
  besideRevision?: string | undefined;
  position?: Place['position'] | 'first' | undefined;
}

export const PLACE = {
  document: TEXT,
  beside: TEXT,
  besideRevision: TEXT,
  position: oneOf(['before', 'after', 'inside', 'first']),
};

export function placeIn(project: Project, given: PlaceParameters, moved?: GraphNode): Place {
  const { position = 'inside' } = given;
  const node = given.beside ? nodeAt(project, given.beside, given.besideRevision) : undefined;
  const document = node?.document ?? documentAt(project, given.document ?? '');
  if (position === 'first' || (position === 'before' && !node)) return startOf(document, node, moved);
  return { document, node, position: node ? position : 'inside' };
}
