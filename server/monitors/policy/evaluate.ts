import type { Assignment, Expr, Ref, Value } from './types.js';
import { COMPARE, commonKind, operation, stored } from './values.js';

/** The value of each cell. */
export type Values = Value[];

/** Where a reference points, or -1 if its index is outside its array. */
function compilePlace({ variable: { cell, size = 1 }, index }: Ref): (values: Values) => number {
  if (!index) return () => cell;
  const read = compileValue(index);
  return (values) => {
    const element = Number(read(values));
    return element >= 0 && element < size ? cell + element : -1;
  };
}

function compileValue(expr: Expr): (values: Values) => Value {
  if (expr.op === 'const') return () => expr.value;
  if (expr.op === 'ref') {
    const [place, zero] = [compilePlace(expr), stored(expr.variable.type, 0n)];
    const { cell } = expr.variable;
    return expr.index ? (values) => values[place(values)] ?? zero : (values) => values[cell] as Value;
  }
  if (expr.op === 'compute') {
    const [apply, a, b] = [operation(expr.sign, expr.kind), compileValue(expr.a), compileValue(expr.b)];
    return (values) => apply(a(values), b(values));
  }
  const test = compileTest(expr);
  return (values) => (test(values) ? 1n : 0n);
}

export function compileTest(expr: Expr): (values: Values) => boolean {
  if ('items' in expr) {
    const [items, decisive] = [expr.items.map(compileTest), expr.op === 'or'];
    return (values) => {
      for (const item of items) if (item(values) === decisive) return decisive;
      return !decisive;
    };
  }
  if (expr.op === 'not') {
    const inner = compileTest(expr.a);
    return (values) => !inner(values);
  }
  if (expr.op === 'compare') {
    const [holds, a, b] = [COMPARE[expr.sign], compileValue(expr.a), compileValue(expr.b)];
    return commonKind(expr.a.kind, expr.b.kind) === 'real'
      ? (values) => holds(Number(a(values)), Number(b(values)))
      : (values) => holds(a(values), b(values));
  }
  const read = compileValue(expr);
  return (values) => read(values) !== 0n;
}

/** Makes the assignments one after the other, and says whether any changed a value. */
export function compileAssignments(assignments: readonly Assignment[]): (values: Values) => boolean {
  const compiled = assignments.map(({ target, value, unless }) => ({
    type: target.variable.type,
    place: compilePlace(target),
    read: compileValue(value),
    unless: unless && compileTest(unless),
  }));
  return (values) => {
    let changed = false;
    for (const { type, place, read, unless } of compiled) {
      const cell = unless?.(values) ? -1 : place(values);
      if (cell < 0) continue;
      const value = stored(type, read(values));
      changed ||= value !== values[cell];
      values[cell] = value;
    }
    return changed;
  };
}
