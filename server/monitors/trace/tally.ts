import { type Diagnostic, error } from '../../model/diagnostic.js';
import type { Run, Violation } from '../../model/monitors.js';
import type { Location } from '../../model/span.js';
import { refuse } from '../fault.js';
import { Timeline } from './timeline.js';

const KEPT_VIOLATIONS = 20;

export const notRun = (reason: string): Run => ({
  verdict: 'not-run',
  reason,
  lines: 0,
  steps: 0,
  instances: 0,
  gaps: 0,
  violationCount: 0,
  violations: [],
  taken: [],
});

/** What a replay has seen so far. */
export class Tally {
  readonly time = new Timeline();
  readonly diagnostics: Diagnostic[] = [];
  lines = 0;
  steps = 0;
  instances = 0;
  gaps = 0;
  edited: number | undefined;
  /** Takes the rows that a policy gives: a header, and one for each tick. */
  output: ((cells: string[]) => void) | undefined;
  /** Says why no step was checked. */
  whyIdle = (): string => 'the trace has no steps';
  /** Why the trace shows nothing yet, although steps were checked. */
  undecided: string | undefined;
  readonly #path: string;
  readonly #taken: Float64Array;
  readonly #violations: Violation[] = [];
  #violationCount = 0;

  constructor(path: string, transitions: number) {
    this.#path = path;
    this.#taken = new Float64Array(transitions);
  }

  at(line: number): Location {
    return { path: this.#path, line, column: 1 };
  }

  refuse(line: number, message: string, fix?: string): never {
    return refuse(error('bad-trace', this.at(line), message, { fix }));
  }

  take(transition: number): void {
    (this.#taken[transition] as number)++;
  }

  violate(describe: () => Violation): void {
    if (this.#violationCount++ < KEPT_VIOLATIONS) this.#violations.push(describe());
  }

  /** As with a test report that is cut off, the failures of a faulty trace stand and nothing in it passes. */
  result(faulty: boolean): Run {
    const { lines, steps, instances, gaps, edited } = this;
    const violations = this.#violations;
    const doubt = faulty ? "the trace can't be replayed to its end" : steps === 0 ? this.whyIdle() : this.undecided;
    const reason = violations.length ? undefined : doubt;
    const verdict = violations.length ? 'failed' : reason === undefined ? 'passed' : 'not-run';
    const violationCount = this.#violationCount;
    return {
      verdict,
      reason,
      lines,
      steps,
      instances,
      gaps,
      edited,
      violationCount,
      violations,
      taken: [...this.#taken],
    };
  }
}
