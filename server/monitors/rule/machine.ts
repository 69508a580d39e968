import { leaving } from '../reach.js';
import { History, type Moment } from '../trace/history.js';
import type { TraceRecord } from '../trace/record.js';
import type { Tally } from '../trace/tally.js';
import { alternativesOf, type Buchi } from './buchi.js';

export const UNKNOWN = 2;
const START = [0];

interface Past {
  /** A bit for each atom. */
  atoms: number;
  states: number[];
}

export class Instance {
  readonly name: string;
  /** 0, 1 or `UNKNOWN` for each atom. */
  atoms: number[];
  /** Empty until it starts, and after a violation. */
  states: number[] = [];
  counted = false;
  readonly history = new History<Past>();

  constructor(name: string, atoms: number[]) {
    this.name = name;
    this.atoms = atoms;
  }
}

export const stateName = (state: number): string => `S${state}`;

/** Tracks the states that a rule's Büchi automaton may be in. */
export class Machine {
  readonly #buchi: Buchi;
  readonly #tally: Tally;
  readonly #exits: { index: number; to: number; when: number[][] }[][];
  readonly #truths: Uint8Array;

  constructor(buchi: Buchi, tally: Tally) {
    this.#buchi = buchi;
    this.#tally = tally;
    this.#exits = leaving(
      buchi.states,
      buchi.transitions.map((each, index) => ({ index, from: each.from, to: each.to, when: alternativesOf(each) })),
    );
    this.#truths = new Uint8Array(buchi.conditions.length);
  }

  #evaluate(atoms: number[]): void {
    const truths = this.#truths;
    let index = 0;
    for (const { op, a, b } of this.#buchi.conditions) {
      const [x, y] = [truths[a] as number, truths[b] as number];
      truths[index++] =
        op === 'atom'
          ? (atoms[a] as number)
          : op === 'not'
            ? 1 - x
            : op === 'and'
              ? x & y
              : op === 'or'
                ? x | y
                : +(op === 'true');
    }
  }

  readonly #holds = (all: number[]): boolean => all.every((condition) => this.#truths[condition] === 1);

  /** Takes one step with the instance's atoms as they are, if all are known. */
  step(instance: Instance, record: TraceRecord): void {
    const time = record.time();
    if (instance.atoms.includes(UNKNOWN)) return;
    const tally = this.#tally;
    if (!instance.counted) tally.instances++;
    instance.counted = true;
    if (instance.states.length === 0) instance.history.clear();
    const before = instance.states.length ? instance.states : START;
    const states: number[] = [];
    this.#evaluate(instance.atoms);
    for (const state of before) {
      for (const { index, to, when } of this.#exits[state] ?? []) {
        if (!when.some(this.#holds)) continue;
        tally.take(index);
        if (!states.includes(to)) states.push(to);
      }
    }
    tally.steps++;
    instance.states = states;
    const atoms = instance.atoms.reduceRight((bits, atom) => bits * 2 + atom, 0);
    if (states.length) instance.history.add(record.line, time, { atoms, states });
    else this.#violate(instance, { line: record.line, time, what: { atoms, states: before } });
  }

  #violate({ name, history }: Instance, now: Moment<Past>): void {
    const stepOf = ({ line, time, what: { atoms, states } }: Moment<Past>) => ({
      line,
      time: this.#tally.time.format(time),
      event: this.#buchi.atoms.filter((_, atom) => Math.floor(atoms / 2 ** atom) % 2).join(', ') || 'no atom',
      state: states
        .toSorted((a, b) => a - b)
        .map(stateName)
        .join(', '),
    });
    this.#tally.violate(() => {
      const step = stepOf(now);
      const message = `the rule doesn't allow a step with ${step.event} true in the state ${step.state}`;
      return { ...step, instance: name || undefined, message, steps: history.list().map(stepOf) };
    });
  }
}
