import { posix } from 'node:path';
import { compareText } from '../../model/diagnostic.js';
import { groupBy } from '../../model/lists.js';
import { PAGES } from '../answers/labels.js';
import type { Page, Screen } from '../page.js';
import { coverageTabs } from '../parts/coverage-tabs.js';
import { percent } from '../parts/meters.js';
import { nodeRef } from '../parts/refs.js';
import { extentOf, type SourceMeasure, sourceMeasures } from '../parts/source-measures.js';

const MOST_REFS = 4;

const ratio = (count: number, total: number) => ({ count, total, percent: percent(count, total) });

function figuresOf(files: readonly SourceMeasure[]) {
  const sum = (count: (file: SourceMeasure) => number): number => files.reduce((all, file) => all + count(file), 0);
  const hits = files.flatMap(({ source }) => [...(source.hits?.values() ?? [])]);
  return {
    lines: ratio(
      sum((file) => file.tracedLines),
      sum((file) => file.lines),
    ),
    functions: ratio(
      sum((file) => file.functions.filter(({ links }) => links.length > 0).length),
      sum((file) => file.functions.length),
    ),
    run: ratio(hits.filter((count) => count > 0).length, hits.length),
  };
}

function fileRow(page: Page, file: SourceMeasure) {
  const { site } = page;
  const { source } = file;
  const href = (line?: number) =>
    site.hasSourcePage(source) ? page.href(site.addresses.source(source, line)) : undefined;
  return {
    name: posix.basename(source.path),
    href: href(),
    extent: extentOf(file),
    ...figuresOf([file]),
    items: file.functions.map(({ item, links }) => {
      const nodes = [...new Set(links.map(({ node }) => node))];
      const refs = nodes.slice(0, MOST_REFS).map((node) => nodeRef(page, node));
      return { name: item.name, href: href(item.begin), refs, more: nodes.length - refs.length };
    }),
  };
}

export function sourceCoverageScreen(page: Page): Screen {
  const { measured, skipped } = sourceMeasures(page.site);
  const folders = groupBy(measured, ({ source }) => posix.dirname(source.path));
  return {
    title: 'Source coverage',
    menu: PAGES.coverage,
    template: '/screens/source-coverage',
    data: {
      tabs: coverageTabs(page),
      skipped,
      total: figuresOf(measured),
      folders: [...folders]
        .sort(([a], [b]) => compareText(a, b))
        .map(([path, files]) => ({ path, ...figuresOf(files), files: files.map((file) => fileRow(page, file)) })),
    },
  };
}
