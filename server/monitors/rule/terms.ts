import { type Bdd, FALSE, TRUE } from './bdd.js';
import { type Expanded, formulaText } from './expand.js';
import type { Formula } from './parse.js';

/** A Boolean formula over the atoms of one step. `a` and `b` are earlier conditions; for an atom, `a` is its index. */
export interface Condition {
  op: 'true' | 'false' | 'atom' | 'not' | 'and' | 'or';
  a: number;
  b: number;
  text: string;
  bdd: number;
}

/** A formula with its negations pushed into its conditions. `a` and `b` are terms; for `now`, `a` is a condition. */
export interface Term {
  op: 'now' | 'and' | 'or' | 'next' | 'until' | 'release';
  a: number;
  b: number;
}

/** A rule as shared terms. A part with no temporal operator stays one condition, so it adds no states. */
export class Terms {
  readonly conditions: Condition[] = [];
  readonly terms: Term[] = [];
  readonly root: number;
  readonly #rule: Expanded;
  readonly #bdd: Bdd;
  readonly #known = new Map<string, number>();
  readonly #timeless = new Map<Formula, boolean>();

  constructor(rule: Expanded, bdd: Bdd) {
    this.#rule = rule;
    this.#bdd = bdd;
    this.root = this.#convert(rule.formula, false);
  }

  #isTimeless(formula: Formula): boolean {
    if (!('a' in formula)) return true;
    const is =
      this.#timeless.get(formula) ??
      (['not', 'and', 'or', 'imply'].includes(formula.op) &&
        this.#isTimeless(formula.a) &&
        (!('b' in formula) || this.#isTimeless(formula.b)));
    this.#timeless.set(formula, is);
    return is;
  }

  #share<T>(list: T[], key: string, make: () => T): number {
    if (!this.#known.has(key)) this.#known.set(key, list.push(make()) - 1);
    return this.#known.get(key) as number;
  }

  #condition(op: Condition['op'], a: number, b: number, text: () => string): number {
    const bdd = this.#bdd;
    const of = (index: number) => this.conditions[index]?.bdd as number;
    const functions = {
      true: () => TRUE,
      false: () => FALSE,
      atom: () => bdd.atom(a),
      not: () => bdd.not(of(a)),
      and: () => bdd.and(of(a), of(b)),
      or: () => bdd.or(of(a), of(b)),
    };
    return this.#share(this.conditions, `condition ${op} ${a} ${b}`, () => ({
      op,
      a,
      b,
      text: text(),
      bdd: functions[op](),
    }));
  }

  #negation(index: number): number {
    const { op, a, text } = this.conditions[index] as Condition;
    return op === 'not' ? a : this.#condition('not', index, 0, () => `not ${bracketed(text)}`);
  }

  #conditionOf(formula: Formula): number {
    const { names, atoms } = this.#rule;
    const text = () => names.get(formula) ?? formulaText(formula, names);
    if (formula.op === 'name') return this.#condition('atom', atoms.indexOf(formula.name), 0, () => formula.name);
    if (!('a' in formula)) return this.#condition(formula.op, 0, 0, text);
    const a = this.#conditionOf(formula.a);
    if (!('b' in formula)) return this.#negation(a);
    const left = formula.op === 'imply' ? this.#negation(a) : a;
    return this.#condition(formula.op === 'and' ? 'and' : 'or', left, this.#conditionOf(formula.b), text);
  }

  #term(op: Term['op'], a: number, b = 0): number {
    return this.#share(this.terms, `term ${op} ${a} ${b}`, () => ({ op, a, b }));
  }

  #convert(formula: Formula, negated: boolean): number {
    if (!('a' in formula) || this.#isTimeless(formula)) {
      const condition = this.#conditionOf(formula);
      return this.#term('now', negated ? this.#negation(condition) : condition);
    }
    const { op } = formula;
    const a = this.#convert(formula.a, op === 'not' || op === 'imply' ? !negated : negated);
    if ('b' in formula) {
      const b = this.#convert(formula.b, negated);
      if (op === 'until') return this.#term(negated ? 'release' : 'until', a, b);
      return this.#term((op === 'and') !== negated ? 'and' : 'or', a, b);
    }
    if (op === 'not') return a;
    if (op === 'next') return this.#term('next', a);
    const forEver = (op === 'always') !== negated;
    return this.#term(forEver ? 'release' : 'until', this.#convert({ op: forEver ? 'false' : 'true' }, false), a);
  }
}

export const bracketed = (text: string): string => (text.includes(' ') ? `(${text})` : text);
