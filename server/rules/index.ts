import type { Graph } from '../graph/types.js';
import { type Config, DEFAULT_RULES, type RuleName } from '../model/config.js';
import { byLocation, type Diagnostic, diagnostic } from '../model/diagnostic.js';
import { groupBy } from '../model/lists.js';
import { checkCoverage, noChild, noCode, noParent } from './coverage.js';
import { checkDriftSettings, checkOrphans, drifted, suspectLinks, unstamped } from './drift.js';
import type { Rule } from './finding.js';
import { checkGrammars } from './grammar.js';
import { checkMonitors, violations } from './monitors.js';
import { checkCycles, checkEquations } from './structure.js';
import { failedTests, untestedExpectations, untestedRequirements } from './tests.js';
import { placeholders, vagueWording } from './wording.js';

type Check = (graph: Graph, config: Config) => Diagnostic[];

/** These always apply. */
const CHECKS: Check[] = [
  checkGrammars,
  checkCycles,
  checkEquations,
  checkOrphans,
  checkDriftSettings,
  checkCoverage,
  checkMonitors,
];

/** These take their severity from `[rules]`, and their names are their diagnostics' codes. */
const RULES: Record<RuleName, Rule> = {
  drift: drifted,
  unstamped,
  'suspect-link': suspectLinks,
  'failed-test': failedTests,
  'monitor-violation': violations,
  'untested-requirement': untestedRequirements,
  'untested-expectation': untestedExpectations,
  'no-parent': noParent,
  'no-child': noChild,
  'no-code': noCode,
  tbd: placeholders,
  'vague-wording': vagueWording,
};

/** An error in the files themselves, as against a rule of the project's that is set to `error`. */
export const isBreakage = ({ severity, code }: Diagnostic): boolean =>
  severity === 'error' && !Object.hasOwn(RULES, code) && code !== 'coverage';

/** What these find about a node or a link depends on nothing else, so they can be run on a part of a graph. */
const LOCAL = new Set<Check | Rule>([
  ...[checkGrammars, checkOrphans],
  ...[drifted, unstamped, suspectLinks, failedTests, untestedRequirements, untestedExpectations],
  ...[noParent, noChild, placeholders, vagueWording],
]);

function checksFor(config: Config): { own: Check | Rule; run(graph: Graph): Diagnostic[] }[] {
  const optional = (Object.keys(RULES) as RuleName[]).flatMap((name) => {
    const level = config.rules[name] ?? DEFAULT_RULES[name];
    if (level === 'off') return [];
    const run = (graph: Graph) =>
      RULES[name](graph, config).map((found) => diagnostic(level, name, found.at, found.message, found));
    return [{ own: RULES[name], run }];
  });
  return [...CHECKS.map((check) => ({ own: check, run: (graph: Graph) => check(graph, config) })), ...optional];
}

/** What each check and rule found, in the order of their places. */
export type Findings = Diagnostic[][];

export const findAll = (graph: Graph, config: Config): Findings =>
  checksFor(config).map(({ run }) => run(graph).sort(byLocation));

/** Some nodes of a graph and their links, and a way to see the graph as it is once they are reworded. */
interface Reworded extends Pick<Graph, 'nodes' | 'links' | 'modelLinks'> {
  before: Graph;
  glance<T>(look: (graph: Graph) => T): T;
}

function without(all: Diagnostic[], gone: Diagnostic[]): Diagnostic[] {
  const paths = new Set(gone.map(({ path }) => path));
  const counts = groupBy(gone, (found) => JSON.stringify(found));
  return gone.length ? all.filter((found) => !paths.has(found.path) || !counts.get(JSON.stringify(found))?.pop()) : all;
}

/** The findings after a rewording. Those of local checks are replaced for the reworded nodes alone. */
export function findAgain(
  findings: Findings,
  config: Config,
  { before, nodes, links, modelLinks, glance }: Reworded,
): Findings {
  const checks = checksFor(config);
  const part: Graph = { ...before, nodes, links, modelLinks, documents: [], removedLinks: [] };
  const gone = checks.map(({ own, run }) => (LOCAL.has(own) ? run(part) : []));
  return glance((after) =>
    checks.map(({ own, run }, index) => {
      const earlier = findings[index] ?? [];
      if (LOCAL.has(own))
        return without(earlier, gone[index] ?? [])
          .concat(run(part))
          .sort(byLocation);
      // Rewording can't make a cycle, though it can move or rename one.
      return own === checkCycles && earlier.length === 0 ? earlier : run(after).sort(byLocation);
    }),
  );
}
