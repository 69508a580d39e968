import type { MonitorScope } from '../../model/monitors.js';
import { limit } from '../limits.js';
import type { TraceRecord } from './record.js';
import type { Tally } from './tally.js';

interface Life<T> {
  create(name: string): T;
  /** Makes it forget what lost events may have changed. */
  interrupt(instance: T): void;
}

/** The instances of a monitor, by their names. */
export class Instances<T> {
  readonly #scope: MonitorScope | undefined;
  readonly #tally: Tally;
  readonly #life: Life<T>;
  /** Each with the number of losses that it has been told of, so that a loss needn't visit them all. */
  readonly #known = new Map<string, { instance: T; losses: number }>();
  readonly #lostCpus = new Set<string>();
  #losses = 0;

  constructor(scope: MonitorScope | undefined, tally: Tally, life: Life<T>) {
    this.#scope = scope;
    this.#tally = tally;
    this.#life = life;
  }

  of(record: TraceRecord, field: string | undefined): T {
    const name = record.instance(this.#scope, field);
    let entry = this.#known.get(name);
    if (!entry) {
      limit('instances', this.#known.size + 1, this.#tally.at(record.line));
      // A slice of a string keeps the whole of it in memory, which here is a block of the trace.
      const own = Buffer.from(name).toString();
      entry = { instance: this.#life.create(own), losses: this.#lostCpus.has(own) ? -1 : 0 };
      this.#known.set(own, entry);
    }
    if (entry.losses !== this.#losses) this.#life.interrupt(entry.instance);
    entry.losses = this.#losses;
    return entry.instance;
  }

  delete(name: string): void {
    this.#known.delete(name);
  }

  /** A CPU's lost events may concern any task or object, but no other CPU's instance. */
  lose(cpu: string): 'one' | 'all' {
    if (this.#scope !== 'cpu') {
      this.#losses++;
      return 'all';
    }
    const entry = this.#known.get(cpu);
    if (entry) this.#life.interrupt(entry.instance);
    else this.#lostCpus.add(cpu);
    return 'one';
  }
}
