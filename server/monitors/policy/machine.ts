import { compileAssignments, compileTest, type Values } from './evaluate.js';
import { type Breach, cellsOf, isTimer, type Plan, type Recovery, type Step, type Transition } from './types.js';

const compileRecovery = ({ when, assignments, breach }: Recovery) => ({
  when: compileTest(when),
  apply: compileAssignments(assignments),
  breach,
});

const compileStep = ({ onInput, onOutput, accepts, transitions }: Step) => ({
  onInput: onInput.map(compileRecovery),
  onOutput: onOutput.map(compileRecovery),
  accepts: compileTest(accepts),
  exits: transitions.map((transition) => ({
    transition,
    when: compileTest(transition.guard),
    apply: compileAssignments(transition.assignments),
  })),
});
type Compiled = ReturnType<typeof compileStep>;

/** Runs a plan tick by tick. Put the signals into `values` before each, and find them corrected after it. */
export class Machine {
  values: Values;
  /** The state of each policy. */
  states: number[];
  /** For each policy in the last tick: the transition that it took, if any; or that it was violated. */
  readonly moves: (Transition | undefined | 'violated')[] = [];
  /** The violations whose recoveries changed a signal in the last tick, each with its policy. */
  recovered: [policy: number, breach: Breach][] = [];
  readonly #steps: Compiled[][];
  readonly #timers: number[];
  readonly #passes: number;

  constructor({ variables, policies, passes }: Plan) {
    this.values = cellsOf(variables).map(({ initial }) => initial);
    this.states = policies.map(() => 0);
    this.#steps = policies.map(({ states }) => states.map(compileStep));
    this.#timers = cellsOf(variables.filter(isTimer)).map(({ cell }) => cell);
    this.#passes = passes;
  }

  #step(policy: number): Compiled {
    return this.#steps[policy]?.[this.states[policy] as number] as Compiled;
  }

  #recover(policy: number, side: 'onInput' | 'onOutput'): void {
    for (const { when, apply, breach } of this.#step(policy)[side])
      if (when(this.values) && apply(this.values)) this.recovered.push([policy, breach]);
  }

  readonly #accepts = (_: number, policy: number): boolean => this.#step(policy).accepts(this.values);

  tick(): void {
    const { values, states } = this;
    if (this.recovered.length) this.recovered = [];
    for (const cell of this.#timers) values[cell] = BigInt.asIntN(64, (values[cell] as bigint) + 1n);
    for (let policy = states.length - 1; policy >= 0; policy--) this.#recover(policy, 'onInput');
    for (let pass = 0; pass < this.#passes && (pass === 0 || !states.every(this.#accepts)); pass++)
      for (let policy = 0; policy < states.length; policy++) this.#recover(policy, 'onOutput');
    for (let policy = 0; policy < states.length; policy++) {
      const { accepts, exits } = this.#step(policy);
      const accepted = accepts(values);
      const exit = accepted ? exits.find(({ when }) => when(values)) : undefined;
      this.moves[policy] = accepted ? exit?.transition : 'violated';
      exit?.apply(values);
      if (exit) states[policy] = exit.transition.to;
    }
  }
}
