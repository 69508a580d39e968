import type { Arithmetic, Assignment, Comparator, Expr, Ref, Value, Variable } from './types.js';
import { COMPARE, commonKind, operation } from './values.js';

// These build expressions, and work out at once whatever is constant.

export const TRUE: Expr = { op: 'const', kind: 'bool', value: 1n };
export const FALSE: Expr = { op: 'const', kind: 'bool', value: 0n };

export const constant = (value: Value, name?: string): Expr => ({
  op: 'const',
  kind: typeof value === 'number' ? 'real' : value >= 2n ** 63n ? 'uint' : 'int',
  value,
  name,
});

export const ref = (variable: Variable, index?: Expr): Ref => ({
  op: 'ref',
  kind: variable.type.kind,
  variable,
  index,
});

export const isFalse = (expr: Expr): boolean => expr.op === 'const' && !expr.value;

export const not = (a: Expr): Expr =>
  a.op === 'const' ? (a.value ? FALSE : TRUE) : a.op === 'not' ? a.a : { op: 'not', kind: 'bool', a };

function join(op: 'and' | 'or', parts: readonly Expr[]): Expr {
  const [neutral, decisive] = op === 'and' ? [TRUE, FALSE] : [FALSE, TRUE];
  const flat = parts.flatMap((part) => (part.op === op ? part.items : part));
  if (flat.some((part) => part.op === 'const' && isFalse(part) === (op === 'and'))) return decisive;
  const items = new Map(flat.filter((part) => part.op !== 'const').map((part) => [textOf(part), part]));
  if ([...items.values()].some((part) => part.op === 'not' && items.has(textOf(part.a)))) return decisive;
  return items.size > 1 ? { op, kind: 'bool', items: [...items.values()] } : ([...items.values()][0] ?? neutral);
}
export const and = (parts: readonly Expr[]): Expr => join('and', parts);
export const or = (parts: readonly Expr[]): Expr => join('or', parts);

export function compare(sign: Comparator, a: Expr, b: Expr): Expr {
  if (a.kind === 'bool' && b.op === 'const' && (sign === '=' || sign === '<>') && (b.value === 0n || b.value === 1n))
    return (b.value === 1n) === (sign === '=') ? a : not(a);
  if (a.op !== 'const' || b.op !== 'const') return { op: 'compare', kind: 'bool', sign, a, b };
  const alike = commonKind(a.kind, b.kind) === 'real' ? Number : BigInt;
  return COMPARE[sign](alike(a.value), alike(b.value)) ? TRUE : FALSE;
}

export function compute(sign: Arithmetic, a: Expr, b: Expr): Expr {
  const kind = commonKind(a.kind, b.kind);
  return a.op === 'const' && b.op === 'const'
    ? constant(operation(sign, kind)(a.value, b.value))
    : { op: 'compute', kind, sign, a, b };
}

/** A number is true unless it is zero. */
export const truthOf = (expr: Expr): Expr => (expr.kind === 'bool' ? expr : compare('<>', expr, constant(0n)));

export function partsOf(expr: Expr): Expr[] {
  if ('items' in expr) return expr.items;
  if (expr.op === 'ref') return expr.index ? [expr.index] : [];
  return 'b' in expr ? [expr.a, expr.b] : 'a' in expr ? [expr.a] : [];
}

/** An expression and all within it. */
export function within(expr: Expr): Expr[] {
  const all = [expr];
  for (const each of all) for (const part of partsOf(each)) all.push(part);
  return all;
}

export const refsIn = (expr: Expr): Ref[] => within(expr).filter((each) => each.op === 'ref');

export const reads = (expr: Expr, test: (variable: Variable) => boolean): boolean =>
  refsIn(expr).some(({ variable }) => test(variable));

/** The cells that a reference may mean. */
export function cellsBehind({ variable, index }: Ref): number[] {
  if (index?.op === 'const') return [variable.cell + Number(index.value)];
  return variable.initial.map((_, element) => variable.cell + element);
}

/** All that an assignment reads. */
export const readBy = ({ target, value, unless }: Assignment): Expr[] => [
  value,
  ...partsOf(target),
  ...(unless ? [unless] : []),
];

const RANKS = { or: 1, and: 2, compare: 3, '+': 4, '-': 4, '*': 5, '/': 5, not: 6, ref: 7, const: 7 };
const rankOf = (expr: Expr): number => RANKS[expr.op === 'compute' ? expr.sign : expr.op];
const texts = new WeakMap<Expr, string>();

function write(expr: Expr): string {
  const part = (inner: Expr, least: number) => (rankOf(inner) < least ? `(${textOf(inner)})` : textOf(inner));
  if (expr.op === 'const') {
    const point = expr.kind === 'real' && /^-?\d+$/.test(String(expr.value)) ? '.0' : '';
    return expr.name ?? (expr.kind === 'bool' ? String(expr.value === 1n) : `${expr.value}${point}`);
  }
  if (expr.op === 'ref') return expr.index ? `${expr.variable.name}[${textOf(expr.index)}]` : expr.variable.name;
  if (expr.op === 'not') return `!${part(expr.a, RANKS.not)}`;
  if ('items' in expr) return expr.items.map((item) => part(item, RANKS.compare)).join(` ${expr.op} `);
  const rank = rankOf(expr);
  const left = expr.a.op === 'not' ? `(${textOf(expr.a)})` : part(expr.a, expr.op === 'compare' ? rank + 1 : rank);
  return `${left} ${expr.sign} ${part(expr.b, rank + 1)}`;
}

/** As a policy would have it. Within one policy, expressions with the same text are the same. */
export function textOf(expr: Expr): string {
  if (!texts.has(expr)) texts.set(expr, write(expr));
  return texts.get(expr) as string;
}

export const assignmentsText = (assignments: readonly Assignment[]): string =>
  assignments
    .map(({ target, value, unless }) => {
      const shown = value.op === 'const' && value.kind === 'bool' ? value.value : textOf(value);
      return `${textOf(target)} := ${shown}${unless ? ` unless ${textOf(unless)}` : ''}`;
    })
    .join(', ');
