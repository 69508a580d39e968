import type { Config } from '../../model/config.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import type { Report } from '../../model/evidence.js';
import type { CodeLink, Graph, GraphNode, Test } from '../types.js';
import { addHits, exercised } from './coverage.js';
import { markCovered, nameExpectations, readExpectations } from './expectations.js';
import { SourceFinder, tidyPath } from './paths.js';
import { rollUp } from './roll-up.js';
import { describesTest, leadsToTests } from './test-code.js';
import { testOfNode, testsInCode } from './tests.js';
import { Ties } from './ties.js';

/** Fills in how each requirement is verified: its tests, their results, its expectations and its code's coverage. */
export function verify(graph: Graph, reports: { path: string; report: Report }[], config: Config): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const requirements = graph.nodes.filter(({ kind }) => kind === 'requirement');
  const testLinks = new Set<CodeLink>();
  for (const node of requirements) {
    node.verification.isTest = describesTest(node);
    for (const link of node.code) if (leadsToTests(link)) testLinks.add(link);
  }

  let ties: Ties | undefined;
  if (reports.length) {
    const finder = new SourceFinder(graph.sources.values(), config.sourceRoot);
    const roots = new Map(Object.entries(config.reportRoots).map(([path, root]) => [tidyPath(`/${path}`), root]));
    ties = new Ties(graph, testLinks, finder, diagnostics);
    for (const { path, report } of reports) {
      const root = roots.get(tidyPath(`/${path}`)) ?? '';
      ties.add(report.results, root);
      addHits(report.coverage, root, finder, diagnostics);
    }
  }
  graph.results = reports.flatMap(({ report }) => report.results);

  const described = new Map<GraphNode, Test>();
  for (const node of requirements) {
    const { verification, code } = node;
    const tested = testLinks.size ? code.filter((link) => testLinks.has(link)) : undefined;
    if (tested?.length) verification.tests = testsInCode(tested, ties);
    if (verification.isTest) {
      described.set(node, testOfNode(node, verification.tests, ties));
      continue;
    }
    verification.expectations = readExpectations(node);
    const share = reports.length ? exercised(code.filter((link) => !testLinks.has(link))) : undefined;
    if (share) verification.exercised = share;
  }
  for (const [node, test] of described) {
    for (const parent of new Set(node.parents.map((link) => link.parent))) parent.verification.tests.push(test);
    nameExpectations(node, test, diagnostics);
  }
  for (const { verification } of requirements) markCovered(verification.expectations);
  rollUp(requirements, described);
  return diagnostics;
}
