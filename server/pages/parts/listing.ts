import type { GraphNode, GraphSource } from '../../graph/types.js';
import { highlightLines } from '../../markup/index.js';
import { onceEach } from '../../model/once.js';
import type { Site } from '../site.js';

const highlighted = onceEach(({ project }: Site) =>
  onceEach((source: GraphSource) => {
    const text = project.read(source.file);
    if (text === undefined || text.includes('\0')) return undefined;
    return highlightLines(text.replace(/\n$/, ''), source.path);
  }),
);

/** The HTML of each line of a source file. Nothing for a file that isn't text. */
export const sourceLines = (site: Site, source: GraphSource): string[] | undefined => highlighted(site)(source);

/** The code that a requirement in a comment stands on. */
export function listingOf(site: Site, { comment }: GraphNode) {
  if (!comment?.item) return undefined;
  const first = comment.item.code.line;
  const lines = sourceLines(site, comment.source)?.slice(first - 1, comment.item.end) ?? [];
  return { lines: lines.map((html, index) => ({ number: first + index, html })) };
}
