import { buildGraph } from '../graph/build.js';
import type { GraphInput } from '../graph/input.js';
import type { Graph } from '../graph/types.js';
import { byLocation, type Diagnostic } from '../model/diagnostic.js';
import { checkGraph } from '../rules/index.js';

/** A graph with what it was made from, so that a later load with the same input can take it over. */
export interface Joined {
  input: GraphInput;
  graph: Graph;
  /** Those of joining and of the rules, in the order of their places. */
  diagnostics: Diagnostic[];
  /** What the graph's making asked of the input's functions, as tests of whether another input answers alike. */
  asked: ((other: GraphInput) => boolean)[];
}

/** Equality of plain data. Readings that are reused are the very same objects, so it seldom has to go deep. */
function same(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b || a.constructor !== b.constructor) return false;
  if (a instanceof Map || a instanceof Set) return same([...a], [...(b as typeof a)]);
  if (Array.isArray(a))
    return a.length === (b as unknown[]).length && a.every((item, at) => same(item, (b as unknown[])[at]));
  const [left, right] = [a as Record<string, unknown>, b as Record<string, unknown>];
  const keys = Object.keys(left);
  return (
    a.constructor === Object &&
    keys.length === Object.keys(right).length &&
    keys.every((key) => same(left[key], right[key]))
  );
}

const dataOf = ({ exists, expand, ...data }: GraphInput) => data;

/** Builds the graph and checks it, unless one of the `earlier` was made from the same input. */
export function join(input: GraphInput, earlier: readonly Joined[]): Joined {
  const known = earlier.find(
    (joined) => same(dataOf(joined.input), dataOf(input)) && joined.asked.every((agrees) => agrees(input)),
  );
  if (known) return known;
  const asked: Joined['asked'] = [];
  function noting<T>(ask: (of: GraphInput) => T): T {
    const answer = ask(input);
    asked.push((other) => ask(other) === answer);
    return answer;
  }
  const { graph, diagnostics } = buildGraph({
    ...input,
    exists: (path) => noting((of) => of.exists(path)),
    expand: (text) => noting((of) => of.expand(text)),
  });
  return { input, graph, asked, diagnostics: diagnostics.concat(checkGraph(graph, input.config)).sort(byLocation) };
}
