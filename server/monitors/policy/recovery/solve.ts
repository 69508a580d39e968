import { compute, constant, FALSE, not, refsIn, TRUE, textOf, truthOf } from '../expressions.js';
import type { Assignment, Comparator, Expr, Ref } from '../types.js';
import { fits, stored } from '../values.js';

const MIRRORED: Record<Comparator, Comparator> = { '=': '=', '<>': '<>', '<': '>', '>': '<', '<=': '>=', '>=': '<=' };
/** How far from its bound a signal is put. */
const OFFSETS: Partial<Record<Comparator, '+' | '-'>> = { '>': '+', '<>': '+', '<': '-' };

const has = (expr: Expr, target: Ref): boolean => refsIn(expr).includes(target);

/** Turns `side sign bound` into `target sign bound`, by moving what is added or subtracted to the other side. */
function isolate(
  target: Ref,
  side: Expr,
  sign: Comparator,
  bound: Expr,
): { sign: Comparator; bound: Expr } | undefined {
  if (side === target) return { sign, bound };
  if (side.op !== 'compute' || (side.sign !== '+' && side.sign !== '-')) return undefined;
  if (has(side.a, target)) return isolate(target, side.a, sign, compute(side.sign === '+' ? '-' : '+', bound, side.b));
  return side.sign === '+'
    ? isolate(target, side.b, sign, compute('-', bound, side.a))
    : isolate(target, side.b, MIRRORED[sign], compute('-', side.a, bound));
}

/** The value nearest to the bound that makes `target sign bound` true. */
function nearest({ kind }: Ref, sign: Comparator, bound: Expr): Expr | undefined {
  if (kind === 'bool' && sign === '<>') return bound.kind === 'real' ? undefined : not(truthOf(bound));
  let edge = bound;
  if (bound.kind === 'real' && kind !== 'real') {
    if (bound.op !== 'const') return undefined;
    edge = constant(BigInt((sign === '>=' || sign === '<' ? Math.ceil : Math.floor)(bound.value as number)));
  }
  const offset = OFFSETS[sign];
  return offset ? compute(offset, edge, constant(1n)) : edge;
}

function solveFor(term: Expr & { op: 'compare' }, target: Ref): Assignment | undefined {
  const { type } = target.variable;
  const solved = has(term.a, target)
    ? isolate(target, term.a, term.sign, term.b)
    : isolate(target, term.b, MIRRORED[term.sign], term.a);
  let value = solved && nearest(target, solved.sign, solved.bound);
  if (value?.op === 'const' && solved?.sign === '<>' && !fits(type, value.value))
    value = compute('-', value, constant(2n));
  if (!value || (value.op === 'const' && !fits(type, value.value))) return undefined;
  if (type.kind === 'real' && value.op === 'const') value = constant(stored(type, value.value), textOf(value));
  return {
    target,
    value: type.kind === 'bool' ? truthOf(value) : value,
    unless: solved?.sign === '=' ? undefined : term,
  };
}

/** An assignment to one of the `allowed` signals that makes a term true, and changes nothing if it is so already. */
export function makeTrue(term: Expr, allowed: (target: Ref) => boolean): Assignment | undefined {
  const flag = term.op === 'not' ? term.a : term;
  if (flag.op === 'ref') return allowed(flag) ? { target: flag, value: flag === term ? TRUE : FALSE } : undefined;
  if (term.op !== 'compare') return undefined;
  const refs = refsIn(term);
  const occursOnce = (target: Ref) => refs.filter((other) => textOf(other) === textOf(target)).length === 1;
  return refs
    .filter((target) => allowed(target) && occursOnce(target))
    .map((target) => solveFor(term, target))
    .find(Boolean);
}
