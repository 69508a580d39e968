import { and, compare, compute, FALSE, not, or, reads, refsIn, TRUE, textOf } from '../expressions.js';
import type { Comparator, Expr, Variable } from '../types.js';

const OPPOSITES: Record<Comparator, Comparator> = { '=': '<>', '<>': '=', '<': '>=', '>=': '<', '>': '<=', '<=': '>' };
const MOST_CASES = 64;
/** Boolean outputs that are tried both ways. Each doubles the expression. */
const MOST_TRIED = 4;

/** With the negation as far in as it goes. */
export function negate(expr: Expr): Expr {
  if (expr.op === 'compare') return compare(OPPOSITES[expr.sign], expr.a, expr.b);
  return 'items' in expr ? (expr.op === 'and' ? or : and)(expr.items.map(negate)) : not(expr);
}

/** Lists of terms, such that the condition holds if all of any one list do. Past `MOST_CASES`, a part stays whole. */
export function casesOf(expr: Expr): Expr[][] {
  if (expr.op === 'const') return expr.value ? [[]] : [];
  if (expr.op === 'not' && expr.a.op !== 'ref') return casesOf(negate(expr.a));
  if (!('items' in expr)) return [[expr]];
  if (expr.op === 'or') return expr.items.flatMap(casesOf);
  let cases: Expr[][] = [[]];
  for (const item of expr.items) {
    const inner = casesOf(item);
    const choices = cases.length * inner.length > MOST_CASES && inner.length > 1 ? [[item]] : inner;
    cases = cases
      .flatMap((terms) => choices.map((more) => [...terms, ...more]))
      .filter((terms) => and(terms) !== FALSE);
  }
  return cases;
}

export const isOutput = ({ role }: Variable): boolean => role === 'out';

function substitute(expr: Expr, name: string, value: Expr): Expr {
  const inner = (part: Expr) => substitute(part, name, value);
  if (expr.op === 'ref' || expr.op === 'const') return expr.op === 'ref' && textOf(expr) === name ? value : expr;
  if ('items' in expr) return (expr.op === 'and' ? and : or)(expr.items.map(inner));
  if (expr.op === 'not') return not(inner(expr.a));
  return expr.op === 'compare'
    ? compare(expr.sign, inner(expr.a), inner(expr.b))
    : compute(expr.sign, inner(expr.a), inner(expr.b));
}

/** Takes each term about an output to be `assumed`. */
function dropOutputs(expr: Expr, assumed: boolean): Expr {
  if ('items' in expr) return (expr.op === 'and' ? and : or)(expr.items.map((item) => dropOutputs(item, assumed)));
  if (expr.op === 'not') return not(dropOutputs(expr.a, !assumed));
  return reads(expr, isOutput) ? (assumed ? TRUE : FALSE) : expr;
}

function quantify(expr: Expr, some: boolean): Expr {
  const flags = refsIn(expr).filter(
    ({ variable, kind, index }) => isOutput(variable) && kind === 'bool' && (!index || index.op === 'const'),
  );
  const names = [...new Set(flags.map(textOf))];
  const tried = (names.length > MOST_TRIED ? [] : names).reduce(
    (rest, name) => (some ? or : and)([substitute(rest, name, FALSE), substitute(rest, name, TRUE)]),
    expr,
  );
  return dropOutputs(tried, some);
}

// These two are the input policy: what can be said of a guard before the controller has run.

/** False only if no outputs can make the guard true. */
export const possibly = (guard: Expr): Expr => quantify(guard, true);

/** True only if no outputs can make the guard false. */
export const certainly = (guard: Expr): Expr => quantify(guard, false);
