import type { Model } from '../types.js';
import { automatonToC } from './c.js';
import { automatonToKernel } from './kernel.js';
import { AutomatonReplayer } from './replay.js';
import { valueNames } from './setup.js';
import { type Automaton, type Comparison, guardText, tableOf } from './types.js';

/** With times in one unit, so that `1s` and `1000ms` mean the same. */
const exactly = ({ variable, operator, value }: Comparison): string => `${variable} ${operator} ${value}`;

export function automatonModel(automaton: Automaton): Model {
  const { name, states, events, transitions, clocks, variables, parameters, unit } = automaton;
  const names = states.map((state) => state.name);
  const kind = clocks.length + variables.length ? 'hybrid' : 'deterministic';
  const hybridJson = () => ({
    envs: [...clocks, ...variables],
    clocks,
    parameters,
    unit: unit === 'j' ? 'jiffies' : 'ns',
    invariants: Object.fromEntries(
      states.flatMap((state) => (state.invariant ? [[state.name, state.invariant.text]] : [])),
    ),
    constraints: transitions
      .filter(({ guard, reset }) => guard || reset)
      .map(({ from, event, guard, reset }) => ({
        state: names[from],
        event: events[event],
        guard: guard ? guardText(guard) : null,
        reset: reset ?? null,
      })),
  });
  return {
    name,
    kind,
    meaning: JSON.stringify([
      unit,
      states.map((state) => [state.name, state.marked, state.invariant ? exactly(state.invariant) : '']),
      transitions.map(({ from, event, to, guard = [], reset = '' }) => [
        names[from],
        events[event],
        names[to],
        guardText(guard, exactly),
        reset,
      ]),
    ]),
    notes: [],
    vocabulary: { events, atoms: [], values: valueNames(automaton) },
    diagram: {
      states: states.map((state, index) => ({
        name: state.name,
        note: state.invariant?.text,
        initial: index === 0,
        marked: state.marked,
      })),
      transitions: transitions.map(({ from, event, to, guard, reset }) => ({
        from,
        to,
        label: [events[event], guard && guardText(guard), reset && `reset(${reset})`].filter(Boolean).join('; '),
      })),
    },
    json: () => ({
      states: names,
      events,
      initial: names[0],
      final: states.filter(({ marked }) => marked).map((state) => state.name),
      transitions: Object.fromEntries(
        tableOf(automaton).map((row, state) => [
          names[state],
          Object.fromEntries(row.map((transition, event) => [events[event], names[transition?.to ?? -1] ?? null])),
        ]),
      ),
      ...(kind === 'hybrid' ? hybridJson() : {}),
    }),
    replayer: (setup, tally) => new AutomatonReplayer(automaton, setup, tally),
    generators: {
      c: (generation) => automatonToC(automaton, generation),
      kernel: (generation) => automatonToKernel(automaton, generation),
    },
  };
}
