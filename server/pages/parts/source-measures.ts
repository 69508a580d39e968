import type { CodeLink, GraphSource } from '../../graph/types.js';
import { onceEach } from '../../model/once.js';
import type { SourceItem } from '../../model/source.js';
import type { Site } from '../site.js';

/** Files that nothing links to have to be parsed to be measured, which is too slow for a tree such as a kernel's. */
const MOST_UNLINKED = 500;

export interface SourceMeasure {
  source: GraphSource;
  lines: number;
  tracedLines: number;
  functions: { item: SourceItem; links: CodeLink[] }[];
}

function linesIn(links: readonly CodeLink[], lines: number): number {
  let [count, reached] = [0, 0];
  for (const { begin, end } of links.toSorted((a, b) => a.begin - b.begin)) {
    const last = Math.min(end, lines);
    count += Math.max(0, last - Math.max(reached, begin - 1));
    reached = Math.max(reached, last);
  }
  return count;
}

/** How much of each source file is tied to requirements, and the files that are too many to measure. */
export const sourceMeasures = onceEach(({ project }: Site) => {
  const all = [...project.graph.sources.values()];
  const unlinked = all.filter(({ links, scan }) => links.length === 0 && !scan);
  const skipped = new Set(unlinked.length > MOST_UNLINKED ? unlinked : []);
  const measured = all.flatMap((source): SourceMeasure[] => {
    const scan = skipped.has(source) ? undefined : (source.scan ?? project.scan(source.path));
    if (!scan) return [];
    const functions = scan.items
      .filter(({ kind }) => kind === 'function' || kind === 'test')
      .map((item) => ({
        item,
        links: source.links.filter(({ begin, end }) => begin <= item.end && end >= item.begin),
      }));
    return [{ source, lines: scan.lineCount, tracedLines: linesIn(source.links, scan.lineCount), functions }];
  });
  return { measured, skipped: skipped.size };
});

export const extentOf = ({ lines, tracedLines }: SourceMeasure): 'complete' | 'partial' | 'none' =>
  tracedLines === 0 ? 'none' : tracedLines >= lines ? 'complete' : 'partial';
