import { Deadlines, type Timed } from '../../deadlines.js';
import type { Plan } from '../types.js';
import { type Control, type Outcome, Outcomes } from './outcomes.js';
import type { Range, Timer, Unknowns } from './timers.js';
import { Zone } from './zone.js';

/** Some ticks in which the timers stay in their ranges: any number that change nothing else, and then one more. */
export interface Leg {
  from: Control;
  ranges: Range[];
  /** Missing if the last tick is the only one. */
  idle: Outcome | undefined;
  last: Outcome;
}

/** `deadline` is the fewest ticks in which it is reached. */
interface Node extends Timed {
  control: Control;
  zone: Zone;
  way?: { before: Node; leg: Leg };
}

/** In ticks run, each counted as ten, and zones compared. It keeps a proof to a few seconds. */
const MOST_WORK = 20_000_000;
const ANY: Range = [0, Number.POSITIVE_INFINITY];

/** A zone in parts, in each of which every timer that matters is in one of its ranges. */
function split(
  zone: Zone,
  timers: Timer[],
  { states }: Control,
  spend: () => boolean,
): { zone: Zone; ranges: Range[] }[] {
  let parts = [{ zone, ranges: [] as Range[] }];
  for (const [index, { ranges, policy, live }] of timers.entries()) {
    const choices = live.has(states[policy] as number) ? ranges : [ANY];
    parts = parts.flatMap((part) =>
      choices
        .filter((range) => part.zone.meets(index + 1, ...range) && spend())
        .map((range) => ({ zone: part.zone.copy().within(index + 1, ...range), ranges: [...part.ranges, range] })),
    );
  }
  return parts;
}

/**
 * Explores all that an enforcer can reach, the nearest first, and gives the shortest way to a violation if there is one.
 * Timers are held as zones, so the work depends on how many constants they meet and not on how large those are. One more
 * counter, never reset, counts the ticks.
 */
export function search(plan: Plan, unknowns: Unknowns): Leg[] | 'safe' | 'too large' {
  const { timers } = unknowns;
  const elapsed = timers.length + 1;
  const outcomes = new Outcomes(plan, unknowns);
  const waiting = new Deadlines<Node>();
  const seen = new Map<string, Zone[]>();
  let work = 0;
  const spend = (amount = 50) => {
    work += amount;
    return work + 10 * outcomes.ticks < MOST_WORK;
  };
  const add = (control: Control, zone: Zone, way?: Node['way']) =>
    waiting.set({ control, zone, way, deadline: 0, slot: -1 }, zone.least(elapsed));

  /** Forgets what can make no difference any more: a timer that won't be read, or how far one is past all its bounds. */
  function after(zone: Zone, { next, resets }: Outcome, ranges: Range[]): Zone {
    for (const [index, { policy, live }] of timers.entries()) {
      const [reset, range] = [resets[index], ranges[index] as Range];
      if (!live.has(next.states[policy] as number)) zone.assign(index + 1, ...ANY);
      else if (reset !== undefined) zone.assign(index + 1, reset, reset);
      else if (range[1] === Number.POSITIVE_INFINITY) zone.assign(index + 1, ...range);
    }
    return zone.raise(elapsed);
  }

  add(outcomes.first, Zone.point([...timers.map(({ initial }) => initial), 0]).raise(elapsed));
  for (let node = waiting.first; node; node = waiting.first) {
    waiting.delete(node);
    const { control, zone } = node;
    if (node.way?.leg.last.violated !== undefined) {
      const legs: Leg[] = [];
      for (let way: Node['way'] = node.way; way; way = way.before.way) legs.push(way.leg);
      return legs.reverse();
    }
    const earlier = seen.get(control.key) ?? [];
    if (!spend(earlier.length + 1)) return 'too large';
    if (earlier.some((each) => each.includes(zone))) continue;
    seen.set(control.key, [zone, ...earlier.filter((each) => !zone.includes(each))]);
    for (const { zone: entered, ranges } of split(zone.copy().advance(), timers, control, spend)) {
      if (!spend()) return 'too large';
      const possible = outcomes.of(control, ranges);
      const idle = possible.find(
        ({ violated, next, resets }) =>
          violated === undefined && next.key === control.key && resets.every((reset) => reset === undefined),
      );
      const stayed = idle
        ? ranges.reduce((each, range, index) => each.within(index + 1, ...range), entered.copy().wait())
        : entered;
      for (const last of possible) {
        const fails = last.violated !== undefined;
        const leg = { from: control, ranges, idle: fails ? undefined : idle, last };
        spend();
        add(last.next, fails ? entered : after(stayed.copy(), last, ranges), { before: node, leg });
      }
    }
    if (!spend()) return 'too large';
  }
  return 'safe';
}
