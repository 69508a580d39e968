import type { Values } from '../evaluate.js';
import { cellsBehind, refsIn, within } from '../expressions.js';
import { cellsOf, type Expr, type Type, type Value, type Variable } from '../types.js';
import { fits, stored } from '../values.js';

const MOST_SAMPLES = 2048;

export interface Samples {
  list: Values[];
  /** Every way in which the guards can come out is among them. */
  complete: boolean;
}

function neighbours({ kind }: Type, value: Value): Value[] {
  const real = Number(value);
  if (kind === 'real') return [-1, -2e-7, 0, 2e-7, 1].map((by) => real + by * Math.max(1, Math.abs(real)));
  return [-1n, 0n, 1n].map((by) => (typeof value === 'bigint' ? value : BigInt(Math.round(value))) + by);
}

/** Values on which to try a recovery: for a bool both, and for a number those around each constant that it meets. */
export function samplesFor(guards: readonly Expr[], variables: readonly Variable[]): Samples {
  const cells = cellsOf(variables);
  const pools = new Map<number, Set<Value>>();
  let complete = true;
  const offer = (expr: Expr, around: Value[]) => {
    for (const ref of refsIn(expr).filter(({ variable }) => variable.role !== 'constant')) {
      const { type } = ref.variable;
      const near = around.flatMap((value) => neighbours(type, value));
      for (const cell of cellsBehind(ref)) {
        const pool = pools.get(cell) ?? new Set();
        for (const value of near) if (fits(type, value)) pool.add(stored(type, value));
        pools.set(cell, pool);
      }
    }
  };
  for (const guard of guards) {
    offer(guard, [0n]);
    for (const term of within(guard)) {
      if (term.op === 'ref' && term.index && term.index.op !== 'const') complete = false;
      if (term.op !== 'compare') continue;
      const parts = within(term);
      const refs = parts.filter((part) => part.op === 'ref');
      complete &&= refs.every(({ kind }) => kind === 'bool') || (parts.length === 3 && refs.length === 1);
      const constants = parts.flatMap((part) => (part.op === 'const' ? [part.value] : []));
      offer(
        term,
        refs.length > 1 ? [...constants, 3n, ...refs.flatMap(({ variable }) => variable.initial)] : constants,
      );
    }
  }

  const choices = [...pools].map(([cell, pool]) => ({ cell, values: [...pool] }));
  const total = choices.reduce((product, { values }) => product * values.length, 1);
  let seed = 1;
  const list = Array.from({ length: Math.min(total, MOST_SAMPLES) }, (_, index) => {
    const sample = cells.map(({ initial }) => initial);
    let rest = index;
    for (const { cell, values } of choices) {
      seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
      sample[cell] = values[
        total > MOST_SAMPLES ? Math.floor((seed / 2 ** 32) * values.length) : rest % values.length
      ] as Value;
      rest = Math.floor(rest / values.length);
    }
    return sample;
  });
  return { list, complete: complete && total <= MOST_SAMPLES };
}
