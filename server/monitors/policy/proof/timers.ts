import { reachable } from '../../reach.js';
import { cellsBehind, readBy, refsIn, textOf, within } from '../expressions.js';
import { type Assignment, cellsOf, type Expr, isSignal, isTimer, type Plan, type Ref, type Step } from '../types.js';

export type Range = [low: number, high: number];

export interface Timer {
  cell: number;
  initial: number;
  /** Within each, every comparison of the timer comes out the same. */
  ranges: Range[];
  /** Its policy, and the states of that in which its value may yet be read. */
  policy: number;
  live: Set<number>;
}

/** What a proof has to vary. */
export interface Unknowns {
  signals: number[];
  timers: Timer[];
}

const MOST_SIGNALS = 16;
const MOST_TIMERS = 16;
/** Sums of a few such bounds are still exact as doubles. */
const LARGEST_BOUND = 2 ** 48;

const assignmentsIn = ({ transitions, onInput, onOutput }: Step): Assignment[] =>
  [...transitions, ...onInput, ...onOutput].flatMap(({ assignments }) => assignments);

const expressionsIn = (step: Step): Expr[] => [
  step.accepts,
  ...step.transitions.map(({ guard }) => guard),
  ...[...step.onInput, ...step.onOutput].map(({ when }) => when),
  ...assignmentsIn(step).flatMap(readBy),
];

const isFixedTimer = (expr: Expr): expr is Ref =>
  expr.op === 'ref' && isTimer(expr.variable) && (!expr.index || expr.index.op === 'const');

function liveStates(states: Step[], cell: number): Set<number> {
  const touches = (ref: Ref) => cellsBehind(ref).includes(cell);
  const reading = states.flatMap((step, index) => (expressionsIn(step).flatMap(refsIn).some(touches) ? index : []));
  const keeping = states.flatMap(({ transitions }, from) =>
    transitions
      .filter(({ assignments }) => !assignments.some(({ target }) => touches(target)))
      .map(({ to }) => ({ from, to })),
  );
  return reachable(reading, (state) => keeping.filter(({ to }) => to === state).map(({ from }) => from));
}

/** The unknowns of a plan, or why its states can't all be explored. */
export function unknownsOf({ variables, policies }: Plan): Unknowns | string {
  const steps = policies.flatMap(({ states }) => states);
  const assignments = steps.flatMap(assignmentsIn);
  const parts = steps.flatMap(expressionsIn).flatMap(within);
  const used = [...parts.filter((part) => part.op === 'ref'), ...assignments.map(({ target }) => target)].filter(
    ({ variable }) => isSignal(variable),
  );
  const number = used.find(({ kind }) => kind !== 'bool');
  if (number) return `the signal ${number.variable.name} is not Boolean`;
  const signals = [...new Set(used.flatMap(cellsBehind))].sort((a, b) => a - b);
  if (signals.length > MOST_SIGNALS) return `it reads more than ${MOST_SIGNALS} signals`;

  const cuts = new Map<number, Set<number>>();
  const compared = new Set<Expr>();
  for (const part of parts) {
    if (part.op !== 'compare') continue;
    const [timer, bound] = part.a.op === 'const' ? [part.b, part.a] : [part.a, part.b];
    if (!isFixedTimer(timer) || bound.op !== 'const' || Math.abs(Number(bound.value)) > LARGEST_BOUND) continue;
    compared.add(timer);
    const [cell = 0] = cellsBehind(timer);
    const [from, past] = [Math.ceil(Number(bound.value)), Math.floor(Number(bound.value)) + 1];
    const changesAtBound = (part.sign === '<' || part.sign === '>=') === (timer === part.a);
    const points = part.sign === '=' || part.sign === '<>' ? [from, past] : [changesAtBound ? from : past];
    cuts.set(cell, new Set([...(cuts.get(cell) ?? []), ...points]));
  }
  const loose = parts.find((part) => part.op === 'ref' && isTimer(part.variable) && !compared.has(part));
  if (loose) return `the timer ${textOf(loose)} is not only compared with constants below 2^48`;
  const isPlain = ({ target, value }: Assignment) =>
    isFixedTimer(target) && value.op === 'const' && value.value <= LARGEST_BOUND;
  const odd = assignments.find((assignment) => isTimer(assignment.target.variable) && !isPlain(assignment));
  if (odd) return `the timer ${odd.target.variable.name} is not only set to constants below 2^48`;
  if (cuts.size > MOST_TIMERS) return `it reads more than ${MOST_TIMERS} timers`;

  const timers = cellsOf(variables).filter(({ cell }) => cuts.has(cell));
  return {
    signals,
    timers: timers.map(({ cell, initial, variable }) => {
      const starts = [0, ...[...(cuts.get(cell) ?? [])].filter((cut) => cut > 0).sort((a, b) => a - b)];
      const reads = ({ states }: Plan['policies'][number]) =>
        states
          .flatMap(expressionsIn)
          .flatMap(refsIn)
          .some((ref) => ref.variable === variable);
      const policy = policies.findIndex(reads);
      return {
        cell,
        initial: Math.min(Number(initial), LARGEST_BOUND + 1),
        ranges: starts.map((low, index): Range => [low, (starts[index + 1] ?? Number.POSITIVE_INFINITY) - 1]),
        policy,
        live: liveStates(policies[policy]?.states ?? [], cell),
      };
    }),
  };
}
