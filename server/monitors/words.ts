import type { Diagram, ModelKind, Run } from '../model/monitors.js';

// Words that the commands and the pages share.

export const KIND_NAMES: Record<ModelKind, string> = {
  deterministic: 'deterministic automaton',
  hybrid: 'hybrid automaton',
  ltl: 'temporal rule',
  monitor: 'monitor',
  enforcer: 'enforcer',
};

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** How much a run checked. */
export const extentOf = ({ steps, instances, gaps, edited, violationCount }: Run): string =>
  [
    violationCount > 0 && `${counted(violationCount, 'violation')} in `,
    counted(steps, 'step'),
    instances > 1 && ` of ${counted(instances, 'instance')}`,
    edited !== undefined && `, ${edited.toLocaleString('en')} of them edited`,
    gaps > 0 && `, with events lost in ${counted(gaps, 'place')}`,
  ]
    .filter(Boolean)
    .join('');

/** Each transition with its states by name, and how often these runs took it. */
export const coverageOf = ({ states, transitions }: Diagram, runs: readonly Run[]) =>
  transitions.map(({ from, to, label }, index) => ({
    from: states[from]?.name ?? '',
    to: states[to]?.name ?? '',
    label,
    count: runs.reduce((sum, { taken }) => sum + (taken[index] ?? 0), 0),
  }));
