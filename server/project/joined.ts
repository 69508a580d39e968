import { buildGraph } from '../graph/build.js';
import type { GraphInput } from '../graph/input.js';
import type { Lock } from '../graph/lock.js';
import { type Rewording, reword } from '../graph/reword.js';
import type { Graph, GraphNode } from '../graph/types.js';
import { byLocation, type Diagnostic } from '../model/diagnostic.js';
import type { Document } from '../model/document.js';
import { once } from '../model/once.js';
import { same } from '../model/same.js';
import { findAgain } from '../rules/again.js';
import { type Findings, findAll } from '../rules/index.js';

/** The graph and the diagnostics that follow from an input. */
export interface Joined {
  input: GraphInput;
  /** Those of joining and of the rules, in the order of their places. */
  diagnostics: Diagnostic[];
  graph(): Graph;
  /** Looks at the graph without keeping any of it, which may spare building it. */
  glance<T>(look: (graph: Graph) => T): T;
  /** See `Project.reworded`. */
  reworded?: ReadonlyMap<number, GraphNode>;
  /** For a graph that a later load may take over. */
  built?: Built;
}

interface Built {
  graph: Graph;
  lock: Lock | undefined;
  joining: Diagnostic[];
  findings: Findings;
  /** What joining asked of the input's functions, as tests of whether another input answers alike. */
  asked: ((other: GraphInput) => boolean)[];
  /** A later load has put newer texts into the graph's nodes. */
  outdated?: true;
}

/** A graph lists its rewordings, so after this many it is built afresh. */
const MOST_REWORDINGS = 1000;
/** With more changed documents than this, as after a checkout, building is no slower. */
const MOST_DOCUMENTS = 20;

const sorted = (joining: Diagnostic[], findings: Findings): Diagnostic[] =>
  joining.concat(...findings).sort(byLocation);

function joined(input: GraphInput, built: Built): Joined {
  const { graph, joining, findings } = built;
  return { input, built, diagnostics: sorted(joining, findings), graph: () => graph, glance: (look) => look(graph) };
}

function build(input: GraphInput): Joined {
  const asked: Built['asked'] = [];
  function noting<T>(ask: (of: GraphInput) => T): T {
    const answer = ask(input);
    asked.push((other) => ask(other) === answer);
    return answer;
  }
  const { graph, lock, diagnostics } = buildGraph({
    ...input,
    exists: (path) => noting((of) => of.exists(path)),
    expand: (text) => noting((of) => of.expand(text)),
  });
  return joined(input, { graph, lock, asked, joining: diagnostics, findings: findAll(graph, input.config) });
}

const dataOf = ({ exists, expand, ...data }: GraphInput) => data;

/** Whether an input is that of an earlier graph, but for these new versions of documents. */
function fits({ input: earlier, built }: Joined, input: GraphInput, versions?: Map<Document, Document>): boolean {
  if (!built || built.outdated) return false;
  return same(dataOf(earlier), dataOf(input), versions) && built.asked.every((agrees) => agrees(input));
}

function rewordingOf(earlier: Joined, built: Built, input: GraphInput): Rewording | undefined {
  const versions = new Map<Document, Document>();
  for (const [index, before] of earlier.input.documents.entries()) {
    const after = input.documents[index];
    if (after?.path !== before.path) return undefined;
    if (after !== before) versions.set(before, after);
  }
  if (versions.size > MOST_DOCUMENTS || built.graph.rewordings.length >= MOST_REWORDINGS) return undefined;
  // Joining is not done again, so nothing that it reported may have to change.
  const paths = [...versions.keys()].map(({ path }) => path);
  const touches = ({ path, message, fix }: Diagnostic) =>
    paths.some((each) => `${path} ${message} ${fix}`.includes(each));
  if (built.joining.some(touches) || !fits(earlier, input, versions)) return undefined;
  return reword(built.graph, versions, input.config, built.lock);
}

/**
 * What is done with a change of wording alone. `in place` gives the earlier graph's nodes their new texts, and `sketch`
 * works out the diagnostics and leaves the graph to be built when it is asked for.
 */
export type OnRewording = 'in place' | 'sketch' | 'build';

/** Builds the graph and checks it, unless one of the `earlier` has the same input, or the first nearly so. */
export function join(input: GraphInput, earlier: readonly Joined[], onRewording: OnRewording): Joined {
  const known = earlier.find((each) => fits(each, input));
  if (known) return known;
  const [last] = earlier;
  const built = onRewording === 'build' ? undefined : last?.built;
  const rewording = last && built && rewordingOf(last, built, input);
  if (!rewording) return build(input);
  const { nodes, copies, links, modelLinks, swap } = rewording;
  const touched = [...new Set([...nodes, ...links.flatMap(({ child, parent }) => [child, parent])])];
  const graph = { ...built.graph, rewordings: [...built.graph.rewordings, touched] };
  function glance<T>(look: (graph: Graph) => T): T {
    swap();
    try {
      return look(graph);
    } finally {
      swap();
    }
  }
  const findings = findAgain(built.findings, input.config, { before: built.graph, nodes, links, modelLinks, glance });
  if (onRewording === 'sketch') {
    const reworded = new Map(copies.map((copy) => [copy.index, copy]));
    return {
      input,
      diagnostics: sorted(built.joining, findings),
      graph: once(() => build(input).graph()),
      glance,
      reworded,
    };
  }
  swap();
  const current = joined(input, { ...built, graph, findings });
  built.outdated = true;
  return current;
}
