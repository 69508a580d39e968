import type { FastifyRequest } from 'fastify';
import { onceEach } from '../../../model/once.js';
import type { Project } from '../../../project/types.js';
import { isBreakage } from '../../../rules/index.js';
import { HttpError } from '../../http-error.js';
import type { Snapshot } from '../../workspace.js';
import { SHORT_TEXT, TEXT } from '../schemas.js';
import { COUNT, listOf, noted, orNull, shapeOf } from './shapes.js';

export interface Paging {
  offset: number;
  limit: number;
  version?: string;
}

export const PAGING = {
  offset: { ...COUNT, minimum: 0, default: 0 },
  limit: { ...COUNT, minimum: 1, maximum: 1000, default: 100 },
  version: noted(SHORT_TEXT, 'Answer 409 unless the project still has this version'),
};

export const VERSION = noted(
  TEXT,
  'Changes whenever the project does. A list from git adds the commits that it was made from.',
);

export const pageShape = (item: object, more: Record<string, object> = {}) =>
  shapeOf({
    items: listOf(item),
    total: COUNT,
    offset: COUNT,
    limit: COUNT,
    next: noted(orNull(TEXT), 'The path and query of the next page'),
    version: VERSION,
    projectErrors: noted(COUNT, 'Unless this is 0, some files could not be read whole, so the list may be incomplete'),
    ...more,
  });

export const errorsOf = onceEach(({ diagnostics }: Project) => diagnostics.filter(isBreakage).length);

/** For a list from git, which can change while the files don't. */
export const atCommits = (snapshot: Snapshot, ...commits: (string | undefined)[]): Snapshot => ({
  ...snapshot,
  version: [snapshot.version, ...commits.map((id) => id?.slice(0, 12))].join('.'),
});

/**
 * One page of a list that was made from `snapshot`. The address of the next page names the version, since after a
 * change the same offset would skip or repeat items without a word.
 */
export function pageOf<Item, Json>(
  request: FastifyRequest<{ Querystring: Paging }>,
  { project, version }: Snapshot,
  all: Pick<readonly Item[], 'length' | 'slice'>,
  json: (item: Item) => Json,
) {
  const { offset, limit, version: wanted = version } = request.query;
  if (wanted !== version) throw new HttpError(409, 'The project has changed since the first page. Start again.');
  const [, path, query] = /^\/([^?]*)(.*)/s.exec(request.url) ?? [];
  const next = new URLSearchParams(query);
  next.set('offset', String(offset + limit));
  next.set('version', version);
  return {
    items: all.slice(offset, offset + limit).map((item) => json(item)),
    total: all.length,
    offset,
    limit,
    next: offset + limit < all.length ? `${request.server.hosting.base}${path}?${next}` : null,
    version,
    projectErrors: errorsOf(project),
  };
}
