import { limit } from '../limits.js';
import { Bdd, FALSE, TRUE } from './bdd.js';
import type { Expanded } from './expand.js';
import { type Condition, type Term, Terms } from './terms.js';

/** One way to meet some terms in a step. */
export interface Move {
  /** The conditions that must hold now, and their conjunction. */
  now: number[];
  bdd: number;
  /** The terms that are left for the next step. */
  next: number[];
  /** The `until` terms among them that this step put off. */
  postponed: number[];
}

export interface BuchiTransition {
  from: number;
  to: number;
  /** It can be taken if any of them can. */
  moves: Move[];
  bdd: number;
}

/**
 * A generalised Büchi automaton with its acceptance on transitions: a run is accepted if it puts no `until` off for
 * ever. A state is a set of terms that the rest of the trace owes, and state 0 is the rule.
 */
export interface Buchi {
  atoms: string[];
  conditions: Condition[];
  states: number;
  transitions: BuchiTransition[];
  bdd: Bdd;
}

const union = (a: number[], b: number[]): number[] => [...new Set([...a, ...b])].sort((x, y) => x - y);
const FREE: Move = { now: [], bdd: TRUE, next: [], postponed: [] };

export function compileRule(rule: Expanded): Buchi {
  let work = 0;
  const spend = () => limit('steps to compile a rule', ++work, rule.at);
  const bdd = new Bdd(spend);
  const { conditions, terms, root } = new Terms(rule, bdd);

  function both(left: Move[], right: Move[]): Move[] {
    const moves = new Map<string, Move>();
    for (const a of left) {
      for (const b of right) {
        spend();
        const joint = bdd.and(a.bdd, b.bdd);
        if (joint === FALSE) continue;
        const now = joint === a.bdd ? a.now : joint === b.bdd ? b.now : union(a.now, b.now);
        const move = { now, bdd: joint, next: union(a.next, b.next), postponed: union(a.postponed, b.postponed) };
        limit('transitions', moves.set(`${joint} ${move.next} ${move.postponed}`, move).size, rule.at);
      }
    }
    return [...moves.values()];
  }

  const expansions = new Map<number, Move[]>();
  function expand(index: number): Move[] {
    const { op, a, b } = terms[index] as Term;
    const later = (postponed: number[]): Move[] => [{ ...FREE, next: [index], postponed }];
    const ways = {
      now: () => both([FREE], [{ ...FREE, now: [a], bdd: conditions[a]?.bdd as number }]),
      and: () => both(expand(a), expand(b)),
      or: () => [...expand(a), ...expand(b)],
      next: () => [{ ...FREE, next: [a] }],
      until: () => [...expand(b), ...both(expand(a), later([index]))],
      release: () => both(expand(b), [...expand(a), ...later([])]),
    };
    if (!expansions.has(index)) expansions.set(index, ways[op]());
    return expansions.get(index) as Move[];
  }

  const states = new Map([[String([root]), { index: 0, owed: [root] }]]);
  const transitions: BuchiTransition[] = [];
  for (const { index: from, owed } of states.values()) {
    const targets = new Map<number, BuchiTransition>();
    for (const move of owed.map(expand).reduce(both, [FREE])) {
      const target = states.get(String(move.next)) ?? { index: states.size, owed: move.next };
      limit('states', states.set(String(move.next), target).size, rule.at);
      const transition = targets.get(target.index) ?? { from, to: target.index, moves: [], bdd: FALSE };
      transition.moves.push(move);
      transition.bdd = bdd.or(transition.bdd, move.bdd);
      targets.set(target.index, transition);
    }
    limit('transitions', transitions.push(...targets.values()), rule.at);
  }
  return { atoms: rule.atoms, conditions, states: states.size, transitions, bdd };
}

/** The lists of conditions of which one must hold for a transition, without those that another makes needless. */
export function alternativesOf({ moves }: BuchiTransition): number[][] {
  const kept: number[][] = [];
  for (const { now } of moves.toSorted((a, b) => a.now.length - b.now.length))
    if (!kept.some((shorter) => shorter.every((condition) => now.includes(condition)))) kept.push(now);
  return kept;
}
