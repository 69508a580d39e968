import type { FastifyInstance } from 'fastify';
import { MEASURES } from '../../../pages/answers/labels.js';
import { projectTally, tally } from '../../../pages/measures.js';
import { sourceMeasures } from '../../../pages/parts/source-measures.js';
import { TEXT } from '../schemas.js';
import { apiId } from './lookup.js';
import { operation } from './operation.js';
import { PAGING, type Paging, pageOf, pageShape } from './paging.js';
import { COUNT, component, listOf, noted, orNull, shapeOf } from './shapes.js';

const COUNTS = component(
  'Counts',
  shapeOf(Object.fromEntries(Object.entries(MEASURES).map(([key, meaning]) => [key, noted(COUNT, meaning)]))),
);

const SOURCE = shapeOf({
  path: TEXT,
  lines: COUNT,
  tracedLines: COUNT,
  functions: COUNT,
  tracedFunctions: COUNT,
  measuredLines: noted(orNull(COUNT), 'Lines that coverage data has, or null with no data'),
  runLines: orNull(COUNT),
  nodes: listOf(TEXT),
});

export function coverageRoutes(app: FastifyInstance): void {
  const documents = operation('Reports', {
    id: 'getCoverage',
    summary: 'How many requirements are traced, implemented and tested, by document',
    description: 'An included document counts in the one that includes it. `/nodes?is=KEY` lists what a count counts.',
    takes: PAGING,
    gives: pageShape(shapeOf({ path: TEXT, title: TEXT, counts: COUNTS }), { counts: COUNTS }),
  });
  app.get<{ Querystring: Paging }>('/coverage', documents, async (request) => {
    const { current } = app.workspace;
    const { graph } = current.project;
    const outer = graph.documents.filter(({ includedAs }) => !includedAs);
    const page = pageOf(request, current, outer, ({ path, title, nodes }) => ({
      path,
      title,
      counts: tally(graph, nodes),
    }));
    return { counts: projectTally(graph), ...page };
  });

  const sources = operation('Reports', {
    id: 'getSourceCoverage',
    summary: 'How much of each source file is tied to requirements',
    takes: PAGING,
    gives: pageShape(SOURCE, {
      unmeasured: noted(COUNT, 'Files that nothing links to, if they are too many to measure'),
    }),
  });
  app.get<{ Querystring: Paging }>('/coverage/sources', sources, async (request) => {
    const { current } = app.workspace;
    const { measured, skipped } = sourceMeasures(request.site);
    const page = pageOf(request, current, measured, ({ source, lines, tracedLines, functions }) => ({
      path: source.path,
      lines,
      tracedLines,
      functions: functions.length,
      tracedFunctions: functions.filter(({ links }) => links.length > 0).length,
      measuredLines: source.hits?.size ?? null,
      runLines: source.hits ? [...source.hits.values()].filter((count) => count > 0).length : null,
      nodes: [...new Set(source.links.map(({ node }) => apiId(current.project.graph, node)))],
    }));
    return { ...page, unmeasured: skipped };
  });
}
