export type Operator = '<' | '<=' | '>' | '>=' | '==' | '!=';
export type Unit = 'ns' | 'j';

/** `variable operator value`. The value is a number, or else the name of a constant, parameter, macro or function. */
export interface Comparison {
  variable: string;
  operator: Operator;
  /** A time is in nanoseconds or jiffies. */
  value: number | string;
  /** The name is written with `()`. */
  call: boolean;
  unit?: Unit;
  text: string;
}

/** It holds if all comparisons of any one list do. */
export type Guard = Comparison[][];

export interface State {
  name: string;
  marked: boolean;
  invariant?: Comparison;
}

export interface Transition {
  from: number;
  event: number;
  to: number;
  guard?: Guard;
  reset?: string;
}

export interface Automaton {
  name: string;
  /** In the kernel's order: the initial one, then the others sorted. */
  states: State[];
  events: string[];
  /** By state, then by event. */
  transitions: Transition[];
  clocks: string[];
  /** The other variables, which are sampled. */
  variables: string[];
  parameters: string[];
  /** What the clocks count. */
  unit: Unit;
}

export const comparisonsOf = ({ states, transitions }: Pick<Automaton, 'states' | 'transitions'>): Comparison[] => [
  ...states.flatMap(({ invariant }) => invariant ?? []),
  ...transitions.flatMap(({ guard }) => guard?.flat() ?? []),
];

export const guardText = (guard: Guard, each = (comparison: Comparison) => comparison.text): string =>
  guard.map((all) => all.map(each).join(' && ')).join(' || ');

/** The clocks that a guard reads. Until each has been reset, the guard passes. */
export const clocksIn = ({ clocks }: Automaton, guard: Guard): string[] =>
  clocks.filter((clock) => guard.flat().some(({ variable }) => variable === clock));

/** The transition for each state and event, if there is one. */
export function tableOf({ states, events, transitions }: Automaton): (Transition | undefined)[][] {
  const table = states.map(() => events.map((): Transition | undefined => undefined));
  for (const transition of transitions) (table[transition.from] as Transition[])[transition.event] = transition;
  return table;
}
