import type { TestResult } from '../../model/evidence.js';
import type { Replay } from '../../model/monitors.js';
import type { SourceItem } from '../../model/source.js';
import { testsOfModel } from '../monitors.js';
import { nameOf } from '../nodes.js';
import type { CodeLink, GraphNode, Test } from '../types.js';
import { functionsOf } from './test-code.js';
import type { Ties } from './ties.js';

/** One failed run fails a test. Runs that were skipped beside one that passed, as with parameters, do no harm. */
function verdictOf(results: readonly TestResult[]): Test['verdict'] {
  if (results.some(({ status }) => status === 'failed')) return 'failed';
  return results.some(({ status }) => status === 'passed') ? 'passed' : 'not-run';
}

const makeTest = (name: string, code: CodeLink[], results: TestResult[]): Test => ({
  name,
  code,
  results,
  verdict: verdictOf(results),
});

/** The tests in the code that these links lead to: each test function once, or else the linked lines as a whole. */
export function testsInCode(links: readonly CodeLink[], ties: Ties | undefined): Test[] {
  const tests = new Map<SourceItem | CodeLink | Replay, Test>();
  const resultsOf = (item: SourceItem): TestResult[] => ties?.results.get(item) ?? [];
  const defined = new Set(links.map(({ item }) => item?.kind !== 'prototype' && item?.name));
  for (const link of links) {
    const { item, source, scope, begin, end } = link;
    if (source.model?.replays.length) {
      for (const [replay, test] of testsOfModel(link)) tests.set(replay, test);
      continue;
    }
    if (item?.kind === 'prototype' && defined.has(item.name)) continue;
    const functions = functionsOf(link).filter((found) => found.kind === 'test' || resultsOf(found).length);
    const loose = (ties?.inFile.get(source) ?? []).filter(({ line, file }) =>
      scope === 'file' ? true : line === undefined ? file === undefined : begin <= line && line <= end,
    );
    // A program's result stands for its whole file, but doesn't show that any one test in it ran.
    const asWhole = !functions.length || (scope === 'file' && loose.length > 0);
    if (asWhole) {
      const name = item?.name ?? (scope === 'file' ? source.path : `${source.path}:${begin}-${end}`);
      tests.set(item ?? link, makeTest(name, [link], loose));
      if (!functions.some((found) => resultsOf(found).length)) continue;
    }
    for (const found of functions) {
      tests.set(found, makeTest(found.name, [...(tests.get(found)?.code ?? []), link], resultsOf(found)));
    }
  }
  return [...tests.values()];
}

/** The test that a node describes. All of its code must pass, unless a result names the node itself. */
export function testOfNode(node: GraphNode, parts: readonly Test[], ties: Ties | undefined): Test {
  const own = ties?.results.get(node) ?? [];
  const results = [...new Set([...own, ...parts.flatMap((part) => part.results)])];
  const test = { ...makeTest(node.title?.trim() ?? nameOf(node), node.code, results), node };
  const named = own.some((result) => !parts.some((part) => part.results.includes(result)));
  if (test.verdict === 'passed' && !named && parts.some(({ verdict }) => verdict === 'not-run'))
    test.verdict = 'not-run';
  return test;
}
