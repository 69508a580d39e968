export const FALSE = 0;
export const TRUE = 1;

/** Binary decision diagrams. Equal Boolean functions get the same number, so one that can't hold is `FALSE`. */
export class Bdd {
  readonly #nodes: [variable: number, low: number, high: number][] = [
    [Number.POSITIVE_INFINITY, FALSE, FALSE],
    [Number.POSITIVE_INFINITY, TRUE, TRUE],
  ];
  readonly #unique = new Map<string, number>();
  readonly #results = new Map<string, number>();
  /** Atoms are ordered as they are first met, which keeps those of one term together and the diagrams small. */
  readonly #order = new Map<number, number>();
  /** Called for each unit of work, so that the owner can put an end to it. */
  spend: () => void;

  constructor(spend: () => void) {
    this.spend = spend;
  }

  #node(variable: number, low: number, high: number): number {
    if (low === high) return low;
    const key = `${variable} ${low} ${high}`;
    if (!this.#unique.has(key)) this.#unique.set(key, this.#nodes.push([variable, low, high]) - 1);
    return this.#unique.get(key) as number;
  }

  #choose(test: number, yes: number, no: number): number {
    if (test === TRUE || yes === no) return yes;
    if (test === FALSE) return no;
    const key = `${test} ${yes} ${no}`;
    const known = this.#results.get(key);
    if (known !== undefined) return known;
    this.spend();
    const nodeOf = (id: number) => this.#nodes[id] as [number, number, number];
    const top = Math.min(nodeOf(test)[0], nodeOf(yes)[0], nodeOf(no)[0]);
    const half = (side: 1 | 2) => {
      const of = (id: number) => (nodeOf(id)[0] === top ? nodeOf(id)[side] : id);
      return this.#choose(of(test), of(yes), of(no));
    };
    const result = this.#node(top, half(1), half(2));
    this.#results.set(key, result);
    return result;
  }

  atom(index: number): number {
    if (!this.#order.has(index)) this.#order.set(index, this.#order.size);
    return this.#node(this.#order.get(index) as number, FALSE, TRUE);
  }

  not(a: number): number {
    return this.#choose(a, FALSE, TRUE);
  }

  and(a: number, b: number): number {
    return this.#choose(a, b, FALSE);
  }

  or(a: number, b: number): number {
    return this.#choose(a, TRUE, b);
  }
}
