import { flattenNodes, isRequirement, outermost } from '../graph/nodes.js';
import type { Graph, GraphNode } from '../graph/types.js';
import { fieldValue } from '../model/document.js';
import { groupBy, onceEach } from '../model/once.js';
import type { Gap } from './answers/catalog.js';
import { MEASURES, type Measure } from './answers/labels.js';

const isRefined = (node: GraphNode): boolean => node.children.some(({ child }) => !child.verification.isTest);

/** The code that implements a node, without that of its tests. */
export function codeOf(node: GraphNode): GraphNode['code'] {
  const { tests } = node.verification;
  if (tests.length === 0) return node.code;
  const testing = new Set(tests.flatMap(({ code }) => code));
  return node.code.filter((link) => !testing.has(link));
}

export const statusOf = (node: GraphNode): string | undefined => fieldValue(node.fields, 'STATUS')?.trim() || undefined;

const isInRoot = ({ document }: GraphNode): boolean => document.root || outermost(document).root;

/** What the measures of single nodes need to know about the whole project. */
export const factsOf = onceEach((graph: Graph) => {
  const requirements = graph.nodes.filter(isRequirement);
  const implemented = new Set(requirements.filter((node) => codeOf(node).length > 0));
  const hasCode = implemented.size > 0;
  for (const node of implemented) for (const { parent } of node.parents) implemented.add(parent);
  const byDocument = [...groupBy(requirements, ({ document }) => outermost(document))];
  /** The documents in which at least half of the requirements pass a test. */
  const mostly = (test: (node: GraphNode) => boolean) =>
    new Set(byDocument.flatMap(([document, nodes]) => (2 * nodes.filter(test).length >= nodes.length ? document : [])));
  return {
    implemented,
    hasCode,
    hasTests: graph.nodes.some(({ verification, comment }) => comment || verification.verdict !== 'untested'),
    hasRoot: graph.documents.some(({ root }) => root),
    derived: mostly((node) => node.parents.length > 0),
    refined: mostly(isRefined),
  };
});
type Facts = ReturnType<typeof factsOf>;

type Test = (node: GraphNode, facts: Facts) => boolean;
const requirement =
  (test: Test): Test =>
  (node, facts) =>
    isRequirement(node) && test(node, facts);
const contains =
  (word: RegExp): Test =>
  (node) =>
    node.fields.some(({ value }) => word.test(value));
const isTraced = (node: GraphNode): boolean => isRefined(node) || codeOf(node).length > 0;
const verdictIs = (verdict: string): Test => requirement((node) => node.verification.verdict === verdict);

const TESTS: Record<Measure, Test> = {
  requirement: isRequirement,
  section: (node) => node.kind === 'section',
  text: (node) => node.kind === 'text',
  test: (node) => node.verification.isTest,
  'in-source': (node) => node.comment !== undefined,
  'no-text': (node) => node.kind === 'section' && !node.nodes.some(({ kind }) => kind === 'text'),
  'no-uid': requirement((node) => !node.uid),
  'no-rationale': requirement((node) => !fieldValue(node.fields, 'RATIONALE')?.trim()),
  'no-status': requirement((node) => !statusOf(node)),
  tbd: contains(/\bTBD\b/),
  tbc: contains(/\bTBC\b/),
  'has-parent': requirement((node) => node.parents.length > 0),
  'no-parent': requirement((node) => node.parents.length === 0 && !isInRoot(node)),
  'root-no-child': requirement((node) => !isRefined(node) && isInRoot(node)),
  traced: requirement(isTraced),
  untraced: requirement((node) => !isTraced(node)),
  implemented: requirement((node, facts) => facts.implemented.has(node)),
  unimplemented: requirement((node, facts) => !facts.implemented.has(node)),
  passed: verdictIs('passed'),
  failed: verdictIs('failed'),
  'not-run': verdictIs('not-run'),
  untested: verdictIs('untested'),
  fresh: (node) => node.comment?.state === 'fresh',
  drifted: (node) => node.comment?.state === 'drifted',
  unstamped: (node) => node.comment?.state === 'unstamped',
  suspect: (node) => node.parents.some(({ suspect }) => suspect) || node.children.some(({ suspect }) => suspect),
};
const KEYS = Object.keys(MEASURES) as Measure[];

/** The measures that count each node. Reports and the lists behind their numbers both use it, so they agree. */
export const measurer = onceEach((graph: Graph) => {
  const facts = factsOf(graph);
  return onceEach((node: GraphNode) => KEYS.filter((measure) => TESTS[measure](node, facts)));
});

export type Tally = Record<Measure, number>;

/** Counts these nodes and all inside them. */
export function tally(graph: Graph, nodes: readonly GraphNode[]): Tally {
  const counts = Object.fromEntries(KEYS.map((measure) => [measure, 0])) as Tally;
  const measuresOf = measurer(graph);
  for (const node of flattenNodes(nodes)) for (const measure of measuresOf(node)) counts[measure]++;
  return counts;
}

export const projectTally = onceEach((graph: Graph) =>
  tally(
    graph,
    graph.documents.flatMap((document) => (document.includedAs ? [] : document.nodes)),
  ),
);

/**
 * What a requirement lacks. Where no document is marked as the root, or no code is linked, the top or the bottom level
 * has to be told from what the other requirements of its document have.
 */
export function gapsOf(graph: Graph, node: GraphNode): Gap[] {
  if (!isRequirement(node)) return [];
  const facts = factsOf(graph);
  const document = outermost(node.document);
  const gaps: Gap[] = [];
  if (TESTS['no-parent'](node, facts) && (facts.hasRoot || facts.derived.has(document))) gaps.push('parent');
  if (!isTraced(node) && (facts.hasCode || isInRoot(node) || facts.refined.has(document))) gaps.push('below');
  if (facts.hasTests && node.verification.verdict !== 'passed') gaps.push('test');
  return gaps;
}
