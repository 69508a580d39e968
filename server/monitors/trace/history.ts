export interface Moment {
  line: number;
  time: number;
}

const KEPT_STEPS = 10;

/** The last few steps of an instance. */
export class History<T extends Moment> {
  readonly #ring: T[] = [];
  #count = 0;

  add(step: T): void {
    this.#ring[this.#count++ % KEPT_STEPS] = step;
  }

  clear(): void {
    this.#count = 0;
  }

  /** The oldest first. */
  list(): T[] {
    const first = Math.max(0, this.#count - KEPT_STEPS);
    return Array.from({ length: this.#count - first }, (_, index) => this.#ring[(first + index) % KEPT_STEPS] as T);
  }
}
