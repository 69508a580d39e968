const UNBOUNDED = Number.POSITIVE_INFINITY;

/**
 * A set of values of some counters that all go up together, as the tightest bound on each difference of two. Counter 0
 * is always zero. All bounds are whole numbers and include their ends, so the set is exact for whole values too.
 */
export class Zone {
  readonly #size: number;
  readonly #bounds: Float64Array;

  private constructor(size: number, bounds: Float64Array) {
    this.#size = size;
    this.#bounds = bounds;
  }

  /** Just these values, for the counters from 1. */
  static point(values: readonly number[]): Zone {
    const all = [0, ...values];
    return new Zone(all.length, Float64Array.from(all.flatMap((a) => all.map((b) => a - b))));
  }

  copy(): Zone {
    return new Zone(this.#size, this.#bounds.slice());
  }

  /** The most that `a - b` can be. */
  #most(a: number, b: number): number {
    return this.#bounds[a * this.#size + b] as number;
  }

  #set(a: number, b: number, bound: number): void {
    if (a !== b) this.#bounds[a * this.#size + b] = bound;
  }

  least(counter: number): number {
    return -this.#most(0, counter);
  }

  #tighten(a: number, b: number, bound: number): void {
    if (bound >= this.#most(a, b)) return;
    for (let from = 0; from < this.#size; from++) {
      for (let to = 0; to < this.#size; to++)
        this.#set(from, to, Math.min(this.#most(from, to), this.#most(from, a) + bound + this.#most(b, to)));
    }
  }

  meets(counter: number, low: number, high: number): boolean {
    return this.least(counter) <= high && low <= this.#most(counter, 0);
  }

  /** Keeps the values in which a counter is in a range, which the zone must meet. */
  within(counter: number, low: number, high: number): this {
    this.#tighten(0, counter, -low);
    this.#tighten(counter, 0, high);
    return this;
  }

  /** One tick later. */
  advance(): this {
    for (let counter = 1; counter < this.#size; counter++) {
      this.#set(counter, 0, this.#most(counter, 0) + 1);
      this.#set(0, counter, this.#most(0, counter) - 1);
    }
    return this;
  }

  /** Any number of ticks later. */
  wait(): this {
    for (let counter = 1; counter < this.#size; counter++) this.#set(counter, 0, UNBOUNDED);
    return this;
  }

  /** Gives a counter any value in a range, whatever the others have. */
  assign(counter: number, low: number, high: number): this {
    for (let other = 0; other < this.#size; other++) {
      if (other === counter) continue;
      this.#set(counter, other, high + this.#most(0, other));
      this.#set(other, counter, this.#most(other, 0) - low);
    }
    return this;
  }

  /** Adds all that differs only in a larger value of a counter. */
  raise(counter: number): this {
    for (let other = 0; other < this.#size; other++) this.#set(counter, other, UNBOUNDED);
    return this;
  }

  includes(other: Zone): boolean {
    const [mine, theirs] = [this.#bounds, other.#bounds];
    for (let index = 0; index < mine.length; index++)
      if ((mine[index] as number) < (theirs[index] as number)) return false;
    return true;
  }
}
