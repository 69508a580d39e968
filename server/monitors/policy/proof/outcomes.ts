import type { Values } from '../evaluate.js';
import { cellsBehind } from '../expressions.js';
import { Machine } from '../machine.js';
import { cellsOf, isTimer, type Plan } from '../types.js';
import type { Range, Unknowns } from './timers.js';

/** All that an enforcer remembers but its timers. */
export interface Control {
  key: string;
  states: number[];
  values: Values;
}

/** One thing that a tick can do. */
export interface Outcome {
  /** A bit for each of the unknown signals: the first choice that does it. */
  choice: number;
  /** The policy that it violates. */
  violated?: number;
  next: Control;
  /** What each timer is set to, if it is. */
  resets: (number | undefined)[];
}

/** Finds what a tick can do by running the enforcer on every choice of the plant and the controller. */
export class Outcomes {
  readonly first: Control;
  /** How many ticks have been run. */
  ticks = 0;
  readonly #machine: Machine;
  readonly #unknowns: Unknowns;
  readonly #internals: number[];
  readonly #known = new Map<string, Outcome[]>();

  constructor(plan: Plan, unknowns: Unknowns) {
    this.#machine = new Machine(plan);
    this.#unknowns = unknowns;
    this.#internals = cellsOf(
      plan.variables.filter((variable) => variable.role === 'internal' && !isTimer(variable)),
    ).map(({ cell }) => cell);
    this.first = this.#control();
  }

  #control(): Control {
    const { states, values } = this.#machine;
    return { key: `${states} ${this.#internals.map((cell) => values[cell])}`, states, values };
  }

  #resets(): Outcome['resets'] {
    const made = this.#machine.moves.flatMap((move) => (typeof move === 'object' ? move.assignments : []));
    return this.#unknowns.timers.map(({ cell }) =>
      made.some(({ target }) => isTimer(target.variable) && cellsBehind(target)[0] === cell)
        ? Number(this.#machine.values[cell])
        : undefined,
    );
  }

  /** For a tick in which each timer, once it has advanced, is in its range. */
  of(control: Control, ranges: Range[]): Outcome[] {
    const key = `${control.key} ${ranges.map(([low]) => low)}`;
    const known = this.#known.get(key);
    if (known) return known;
    const { signals, timers } = this.#unknowns;
    const machine = this.#machine;
    const found = new Map<string, Outcome>();
    for (let choice = 0; choice < 2 ** signals.length; choice++, this.ticks++) {
      machine.states = [...control.states];
      machine.values = [...control.values];
      for (const [bit, cell] of signals.entries()) machine.values[cell] = (choice >> bit) & 1 ? 1n : 0n;
      for (const [index, { cell }] of timers.entries()) machine.values[cell] = BigInt((ranges[index] as Range)[0] - 1);
      machine.tick();
      const violated = machine.moves.indexOf('violated');
      const outcome = {
        choice,
        violated: violated < 0 ? undefined : violated,
        next: this.#control(),
        resets: this.#resets(),
      };
      const effect = violated < 0 ? `${outcome.next.key} ${outcome.resets}` : 'violated';
      if (!found.has(effect)) found.set(effect, outcome);
    }
    this.#known.set(key, [...found.values()]);
    return [...found.values()];
  }
}
