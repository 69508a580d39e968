import type { Step as ReportedStep } from '../../model/monitors.js';
import { quote } from '../fault.js';
import { History, type Moment } from '../trace/history.js';
import type { Row } from '../trace/row.js';
import type { Tally } from '../trace/tally.js';
import type { RecordSink, Replayer } from '../types.js';
import type { Picture } from './diagram.js';
import { Machine } from './machine.js';
import { cellsOf, isSignal, type Plan, type Step, type Value } from './types.js';
import { cellText, readCell } from './values.js';
import { VERDICTS, verdictCodes } from './verdicts.js';

interface Tick {
  /** After correction. */
  signals: Value[];
  before: number[];
  after: number[];
  moves: Machine['moves'];
}

/** Runs a monitor or an enforcer on a CSV with a row for each tick, and gives a row of output for each. */
export class PolicyReplayer implements Replayer {
  readonly columns: string[];
  readonly #plan: Plan;
  readonly #picture: Picture;
  readonly #tally: Tally;
  readonly #machine: Machine;
  readonly #signals: ReturnType<typeof cellsOf>;
  readonly #verdicts: number[][];
  readonly #history = new History<Tick>();

  constructor(plan: Plan, picture: Picture, tally: Tally) {
    this.#plan = plan;
    this.#picture = picture;
    this.#tally = tally;
    this.#machine = new Machine(plan);
    this.#signals = cellsOf(plan.variables.filter(isSignal));
    this.#verdicts = plan.enforces ? [] : plan.policies.map(verdictCodes);
    this.columns = this.#signals.map(({ name }) => name);
    tally.whyIdle = () => 'the trace has no ticks';
    if (plan.enforces) tally.edited = 0;
  }

  records(): RecordSink {
    return this.#tally.refuse(1, 'a policy is replayed on a CSV with a column for each signal, not on ftrace text');
  }

  #stepOf(policy: number, state: number): Step {
    return this.#plan.policies[policy]?.states[state] as Step;
  }

  #violate(policy: number, now: Moment<Tick>, message: (state: string, signals: string) => string): void {
    const picture = this.#picture;
    const report = ({ line, what: { signals, before, after, moves } }: Moment<Tick>): ReportedStep => {
      const move = moves[policy];
      return {
        line,
        event: this.#signals
          .map(({ name, variable }, cell) => `${name}=${cellText(variable.type, signals[cell] as Value)}`)
          .join(' '),
        state: picture.stateName(policy, after[policy] as number),
        transition:
          typeof move === 'object' ? picture.indexOf(this.#stepOf(policy, before[policy] as number), move) : undefined,
      };
    };
    this.#tally.violate(() => {
      const { line, event, transition } = report(now);
      const state = picture.stateName(policy, now.what.before[policy] as number);
      return {
        line,
        state,
        event,
        transition,
        message: message(state, event),
        steps: this.#history.list().map(report),
      };
    });
  }

  /** The cells of a monitor's row. */
  #judge(now: Moment<Tick>): string[] {
    const { before, after } = now.what;
    this.#tally.undecided = undefined;
    return this.#plan.policies.map(({ name }, policy) => {
      const verdictIn = (states: number[]) =>
        VERDICTS[this.#verdicts[policy]?.[states[policy] as number] as number] as string;
      const verdict = verdictIn(after);
      if (verdict === 'currently false') this.#tally.undecided = `the trace ends while ${name} is currently false`;
      const trap = this.#picture.stateName(policy, after[policy] as number);
      if (verdict === 'false' && (verdictIn(before) !== 'false' || this.#tally.steps === 1))
        this.#violate(
          policy,
          now,
          (state, signals) => `${name} becomes false: ${signals} leads from ${state} to ${trap}`,
        );
      return verdict;
    });
  }

  /** The cells of an enforcer's row. */
  #correct(now: Moment<Tick>, given: Value[]): string[] {
    const { signals, before, moves } = now.what;
    const taken = this.#machine.recovered.map(([policy, breach]) =>
      this.#picture.indexOf(this.#stepOf(policy, before[policy] as number), breach),
    );
    for (const index of new Set(taken)) this.#tally.take(index);
    for (const [policy, { name }] of this.#plan.policies.entries())
      if (moves[policy] === 'violated')
        this.#violate(
          policy,
          now,
          (state, values) =>
            `the enforcer can't keep ${name}: after its recoveries, the state ${state} doesn't allow ${values}`,
        );
    const edited = signals.some((value, cell) => !Object.is(value, given[cell]));
    if (edited) (this.#tally.edited as number)++;
    if (!this.#tally.output) return [];
    return [
      ...this.#signals.map(({ variable }, cell) => cellText(variable.type, signals[cell] as Value)),
      edited ? '1' : '0',
    ];
  }

  rows(row: Row): () => void {
    const { enforces, policies } = this.#plan;
    const [tally, machine] = [this.#tally, this.#machine];
    const columns = row.require(this.columns);
    const results = enforces
      ? [...this.columns, 'edited']
      : policies.length > 1
        ? policies.map(({ name }) => name)
        : ['verdict'];
    const numbered = !results.includes('tick');
    tally.output?.(numbered ? ['tick', ...results] : results);
    return () => {
      const given = this.#signals.map(({ name, variable: { type } }, cell) => {
        const column = columns[cell] as number;
        const wanted = type.kind === 'bool' ? '0 or 1' : `a number that fits ${type.name}`;
        const text = type.kind === 'real' ? row.number(column) : row.whole(column);
        return readCell(type, text) ?? row.refuse(`${name} must be ${wanted}, and is ${quote(row.cell(column))}`);
      });
      const before = [...machine.states];
      for (const [cell, value] of given.entries()) machine.values[cell] = value;
      machine.tick();
      tally.steps++;
      tally.instances = 1;
      const what = {
        signals: machine.values.slice(0, given.length),
        before,
        after: [...machine.states],
        moves: [...machine.moves],
      };
      for (const [policy, move] of what.moves.entries())
        if (typeof move === 'object')
          tally.take(this.#picture.indexOf(this.#stepOf(policy, before[policy] as number), move));
      const now = { line: row.line, time: Number.NaN, what };
      const cells = enforces ? this.#correct(now, given) : this.#judge(now);
      this.#history.add(now.line, now.time, what);
      tally.output?.(numbered ? [String(tally.steps), ...cells] : cells);
    };
  }
}
