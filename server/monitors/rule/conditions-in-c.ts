import { indent, type Lines } from '../code/text.js';
import { reachable } from '../reach.js';
import { alternativesOf, type Buchi, type BuchiTransition } from './buchi.js';
import type { Condition } from './terms.js';

/** A local for each condition that these transitions read, and no other, so that strict builds find none unused. */
export function conditionLocals(
  { conditions }: Buchi,
  transitions: BuchiTransition[],
  atom: (index: number) => string,
): string[] {
  const needed = reachable(transitions.flatMap(alternativesOf).flat(), (index) => {
    const { op, a, b } = conditions[index] as Condition;
    return op === 'not' ? [a] : op === 'and' || op === 'or' ? [a, b] : [];
  });
  return conditions.flatMap(({ op, a, b }, index) => {
    if (!needed.has(index)) return [];
    const values = { true: 'true', false: 'false', not: `!c${a}`, and: `c${a} && c${b}`, or: `c${a} || c${b}` };
    return `const bool c${index} = ${op === 'atom' ? atom(a) : values[op]};`;
  });
}

/** The statement that `enter` gives for each transition's target, under the transition's condition. */
export const takeTransitions = (transitions: BuchiTransition[], enter: (state: number) => string): Lines =>
  transitions.map((transition) => {
    const alternatives = alternativesOf(transition).map((all) => all.map((index) => `c${index}`).join(' && '));
    if (alternatives.includes('')) return enter(transition.to);
    const test = alternatives.map((all) => (alternatives.length > 1 && all.includes(' ') ? `(${all})` : all));
    return [`if (${test.join(' || ')})`, indent(enter(transition.to))];
  });
