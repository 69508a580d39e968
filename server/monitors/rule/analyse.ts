import { type Diagnostic, warning } from '../../model/diagnostic.js';
import type { Location } from '../../model/span.js';
import { attempt } from '../fault.js';
import { limit } from '../limits.js';
import { leaving, reachable } from '../reach.js';
import { FALSE, TRUE } from './bdd.js';
import type { Buchi, BuchiTransition } from './buchi.js';

/** Whether some endless trace satisfies the rule: one that stays among some states and puts nothing off for ever. */
function canHold({ states, transitions }: Buchi): boolean {
  const after = leaving(states, transitions);
  const before = leaving(
    states,
    transitions.map(({ from, to }) => ({ from: to, to: from })),
  );
  const placed = new Set<number>();
  for (let state = 0; state < states; state++) {
    if (placed.has(state)) continue;
    const along = (lists: { to: number }[][]) => reachable([state], (each) => lists[each]?.map(({ to }) => to) ?? []);
    const back = along(before);
    const component = new Set([...along(after)].filter((each) => back.has(each)));
    for (const each of component) placed.add(each);
    const inner = [...component].flatMap((each) => after[each] ?? []).filter(({ to }) => component.has(to));
    const moves = inner.flatMap((transition) => transition.moves);
    if (moves[0]?.postponed.every((term) => moves.some(({ postponed }) => !postponed.includes(term)))) return true;
  }
  return false;
}

/** Whether some trace leaves the monitor with no state. */
function canFail({ states, transitions, bdd }: Buchi): boolean {
  const after = leaving(states, transitions);
  const alwaysMoves = (exits: BuchiTransition[]) => exits.reduce((any, each) => bdd.or(any, each.bdd), FALSE) === TRUE;
  // From these, there is a way to go on whatever comes. No set that holds one of them can become empty.
  const lasting = new Set(after.keys());
  for (let before = 0; before !== lasting.size; ) {
    before = lasting.size;
    for (const state of lasting)
      if (!alwaysMoves(after[state]?.filter(({ to }) => lasting.has(to)) ?? [])) lasting.delete(state);
  }
  const sets = new Map([['0', [0]]]);
  for (const set of sets.values()) {
    if (set.some((state) => lasting.has(state))) continue;
    const exits = set.flatMap((state) => after[state] ?? []);
    if (!alwaysMoves(exits)) return true;
    // What the atoms may be, split by the states that they lead to.
    let cases = [{ when: TRUE, targets: [] as number[] }];
    for (const { to, bdd: condition } of exits) {
      cases = cases.flatMap((each) => {
        bdd.spend();
        if (each.targets.includes(to)) return each;
        return [
          { when: bdd.and(each.when, condition), targets: [...each.targets, to] },
          { when: bdd.and(each.when, bdd.not(condition)), targets: each.targets },
        ].filter(({ when }) => when !== FALSE);
      });
    }
    for (const { targets } of cases) sets.set(String(targets.sort((a, b) => a - b)), targets);
  }
  return false;
}

/** Warns of a rule that says nothing about the system. */
export function analyseRule(buchi: Buchi, at: Location): Diagnostic[] {
  if (!canHold(buchi)) return [warning('never-holds', at, 'this rule can never hold: no behaviour satisfies it')];
  let work = 0;
  buchi.bdd.spend = () => limit('steps to compile a rule', ++work, at);
  const fails = attempt([], () => canFail(buchi));
  if (fails === undefined) return [warning('never-fails', at, 'this rule is too large to tell whether it can fail')];
  const fix = 'A monitor sees only finite traces, so waiting on "eventually" or "until" is never a violation.';
  return fails ? [] : [warning('never-fails', at, 'this rule can never fail: no trace violates it', { fix })];
}
