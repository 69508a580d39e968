export interface Moment<T> {
  line: number;
  time: number;
  what: T;
}

const KEPT_STEPS = 10;

/** The last few steps of an instance. Adding one makes no object, since most would outlive a garbage collection. */
export class History<T> {
  /** The line and the time of each. */
  readonly #places: number[] = [];
  readonly #steps: T[] = [];
  #count = 0;

  add(line: number, time: number, what: T): void {
    const slot = this.#count++ % KEPT_STEPS;
    this.#places[2 * slot] = line;
    this.#places[2 * slot + 1] = time;
    this.#steps[slot] = what;
  }

  clear(): void {
    this.#count = 0;
  }

  /** The oldest first. */
  list(): Moment<T>[] {
    const first = Math.max(0, this.#count - KEPT_STEPS);
    return Array.from({ length: this.#count - first }, (_, index) => {
      const slot = (first + index) % KEPT_STEPS;
      const [line = 0, time = 0] = this.#places.slice(2 * slot);
      return { line, time, what: this.#steps[slot] as T };
    });
  }
}
