import { error } from '../../model/diagnostic.js';
import type { Setup } from '../../model/monitors.js';
import { quote, refuse } from '../fault.js';
import { readWhole } from '../trace/cells.js';
import { readQuantity } from './labels.js';
import type { Automaton } from './types.js';

/** What an event does to an instance that waits: nothing, start it, or start it and then count. */
export type Start = 'none' | 'start' | 'run';

export const namesStarts = ({ start, startAndRun, records }: Setup): boolean =>
  start.length + startAndRun.length > 0 || records.some((rule) => rule.start || rule.startAndRun);

/** Events after which the state is certainly the initial one; failing those, events that only it allows. */
function proposedStarts({ events, transitions }: Automaton): Start[] {
  const never = (end: 'from' | 'to') => {
    const elsewhere = new Set(transitions.filter((transition) => transition[end] !== 0).map(({ event }) => event));
    return events.map((_, event) => !elsewhere.has(event));
  };
  const returning = never('to');
  return returning.includes(true)
    ? returning.map((is) => (is ? 'start' : 'none'))
    : never('from').map((is) => (is ? 'run' : 'none'));
}

/** For each event. */
export function startsOf(automaton: Automaton, setup: Setup): Start[] {
  if (!namesStarts(setup)) return proposedStarts(automaton);
  const among = (list: Setup['start'], event: string) => list.some(({ text }) => text === event);
  return automaton.events.map((event) =>
    among(setup.startAndRun, event) ? 'run' : among(setup.start, event) ? 'start' : 'none',
  );
}

/** The names whose values come from outside the model. */
export const valueNames = ({ variables, parameters }: Automaton): string[] => [...variables, ...parameters];

/** A parameter's or a variable's value. Nothing unless it is a whole number, or a time in the unit of the clocks. */
export function readValue({ unit }: Automaton, text: string): number | undefined {
  const quantity = readQuantity(text) ?? readQuantity(String(readWhole(text)));
  return quantity && (quantity.unit ?? unit) === unit ? quantity.value : undefined;
}

export const badValue = ({ unit }: Automaton, name: string, text: string): string =>
  `${name} must be a whole number${unit === 'j' ? ' or jiffies such as 5j' : ' or a time such as 5ms'}, and is ${quote(text)}`;

/** What the setup gives for each of `valueNames`. */
export const givenValues = (automaton: Automaton, { parameters }: Setup): (number | undefined)[] =>
  valueNames(automaton).map((name) => {
    const entry = parameters.findLast((each) => each.name === name);
    return (
      entry &&
      (readValue(automaton, entry.text) ??
        refuse(error('bad-setting', entry.at, badValue(automaton, name, entry.text))))
    );
  });
