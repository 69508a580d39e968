import type { Proof } from '../../types.js';
import { counted } from '../../words.js';
import { cellsOf, isSignal, type Plan } from '../types.js';
import { cellText } from '../values.js';
import { type Leg, search } from './search.js';
import { type Timer, unknownsOf } from './timers.js';

/** The earliest tick at which each leg can end, after a 0 for the start. Each limit says that one end is so far after another. */
function schedule(legs: Leg[], timers: Timer[]): number[] {
  const limits: [later: number, earlier: number, gap: number][] = [];
  const lastSet = timers.map(({ initial }) => ({ leg: 0, value: initial }));
  for (const [before, { ranges, idle, last }] of legs.entries()) {
    const leg = before + 1;
    limits.push([leg, before, 1]);
    if (!idle) limits.push([before, leg, -1]);
    for (const [timer, [low, high]] of ranges.entries()) {
      const set = lastSet[timer] as (typeof lastSet)[number];
      limits.push([before, set.leg, low - set.value - 1], [set.leg, leg, set.value - high]);
      const value = last.resets[timer];
      if (value !== undefined) lastSet[timer] = { leg, value };
    }
  }
  const ends = Array.from({ length: legs.length + 1 }, () => 0);
  for (let changed = true, round = 0; changed && round <= ends.length; round++) {
    changed = false;
    for (const [later, earlier, gap] of limits) {
      const least = (ends[earlier] as number) + gap;
      if ((ends[later] as number) >= least) continue;
      ends[later] = least;
      changed = true;
    }
  }
  return ends;
}

/** Whether an enforcer keeps its policies whatever the plant and the controller do. */
export function prove(plan: Plan): Proof {
  const unproved = (reason: string): Proof => ({
    status: 'unproved',
    message: `the enforcer is unproved, since ${reason}`,
  });
  const unknowns = unknownsOf(plan);
  if (typeof unknowns === 'string') return unproved(unknowns);
  const legs = search(plan, unknowns);
  if (legs === 'too large') return unproved('it has too many states to explore');
  if (legs === 'safe')
    return { status: 'proved', message: 'the enforcer is proved: no signals can lead it to a violation' };

  const cells = cellsOf(plan.variables.filter(isSignal));
  const rows: { ticks: number; cells: string[] }[] = [];
  const add = (choice: number, ticks: number) => {
    const row = cells.map(({ cell, initial, variable }) =>
      unknowns.signals.includes(cell)
        ? String((choice >> unknowns.signals.indexOf(cell)) & 1)
        : cellText(variable.type, initial),
    );
    const previous = rows.at(-1);
    if (previous && String(previous.cells) === String(row)) previous.ticks += ticks;
    else if (ticks > 0) rows.push({ ticks, cells: row });
  };
  const ends = schedule(legs, unknowns.timers);
  for (const [index, { idle, last }] of legs.entries()) {
    if (idle) add(idle.choice, (ends[index + 1] as number) - (ends[index] as number) - 1);
    add(last.choice, 1);
  }
  const { from, last } = legs.at(-1) as Leg;
  const policy = plan.policies[last.violated as number];
  const state = policy?.states[from.states[last.violated as number] as number];
  const length = counted(ends.at(-1) as number, 'tick');
  return {
    status: 'refuted',
    message: `the enforcer can reach a violation of ${policy?.name} in the state ${state?.name}, by a shortest trace of ${length}`,
    at: state?.at,
    trace: { columns: cells.map(({ name }) => name), rows },
  };
}
