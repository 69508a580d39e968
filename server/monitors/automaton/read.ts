import { byLocation, compareText, type Diagnostic, error, isError, warning } from '../../model/diagnostic.js';
import { type Location, startOf } from '../../model/span.js';
import { didYouMean } from '../../model/suggest.js';
import { attempt, quote, refuse } from '../fault.js';
import { limit } from '../limits.js';
import { leaving, reachable } from '../reach.js';
import { type Dot, readDot, type Text } from './dot.js';
import { type EventLabel, linesOf, readEvent, readInvariant } from './labels.js';
import { type Automaton, guardText, type State } from './types.js';
import { classifyValues, type Use } from './values.js';

const INIT = '__init_';

interface FoundState extends State {
  at: Location;
  declared: boolean;
}

interface Edge extends EventLabel {
  from: string;
  to: string;
  at: Location;
}

function readStates({ nodes, edges }: Dot, uses: Use[], diagnostics: Diagnostic[]): Map<string, FoundState> {
  const states = new Map<string, FoundState>();
  const stateOf = ({ text: name, at }: Text): FoundState => {
    if (!/^\P{Cc}+$/u.test(name)) refuse(error('bad-model', at, `${quote(name)} is not the name of a state`));
    const state = states.get(name) ?? { name, marked: false, declared: false, at };
    limit('states', states.set(name, state).size, at);
    return state;
  };
  for (const { name, attributes } of nodes.filter((node) => !node.name.text.startsWith(INIT))) {
    const state = stateOf(name);
    state.declared = true;
    state.marked ||= ['doublecircle', 'ellipse'].includes(attributes.get('shape')?.text ?? '');
    const label = attributes.get('label');
    for (const line of label ? linesOf(label).slice(1) : []) {
      const invariant = attempt(diagnostics, () => readInvariant(line));
      if (!invariant || invariant.text === state.invariant?.text) continue;
      if (state.invariant) diagnostics.push(error('bad-model', line.at, `${state.name} has a second invariant`));
      state.invariant = invariant;
      uses.push({ ...invariant, invariant: true, at: line.at });
    }
  }
  for (const end of edges.flatMap(({ from, to }) => [from, to])) if (!end.text.startsWith(INIT)) stateOf(end);
  return states;
}

function findInitial(path: string, dot: Dot, states: Map<string, FoundState>): FoundState {
  const names = [...dot.nodes.map(({ name }) => name), ...dot.edges.map(({ from }) => from)];
  const [first, ...others] = names.filter(({ text }) => text.startsWith(INIT)).sort((a, b) => byLocation(a.at, b.at));
  if (!first) {
    const [name = 'idle'] = states.keys();
    const fix = `Name it with an edge such as "${INIT}${name}" -> "${name}";`;
    refuse(error('bad-model', startOf(path), 'the automaton has no initial state', { fix }));
  }
  const second = others.find(({ text }) => text !== first.text);
  if (second) refuse(error('bad-model', second.at, `${second.text} names a second initial state, after ${first.text}`));
  const name = first.text.slice(INIT.length);
  const astray = dot.edges.find(({ from, to }) =>
    from.text === first.text ? to.text !== name : to.text.startsWith(INIT),
  );
  if (astray) refuse(error('bad-model', astray.to.at, `the only edge of ${first.text} must lead to ${name}`));
  const message = `the automaton has no initial state, since there is no state ${name}`;
  return states.get(name) ?? refuse(error('bad-model', first.at, message, { fix: didYouMean(name, states.keys()) }));
}

const effectOf = ({ to, guard, reset }: Edge): string => JSON.stringify([to, guard && guardText(guard), reset]);

function readEdges(dot: Dot, uses: Use[], diagnostics: Diagnostic[]): Edge[] {
  const edges = new Map<string, Edge>();
  let count = 0;
  for (const { from, to, attributes } of dot.edges) {
    if (from.text.startsWith(INIT) || to.text.startsWith(INIT)) continue;
    const lines = linesOf(attributes.get('label') ?? { text: '', at: from.at });
    if (lines.length === 0) {
      const fix = 'Add [ label = "event" ].';
      diagnostics.push(error('bad-model', from.at, `the edge from ${from.text} to ${to.text} has no event`, { fix }));
    }
    for (const line of lines) {
      limit('transitions', ++count, line.at);
      const label = attempt(diagnostics, () => readEvent(line));
      if (!label) continue;
      const edge = { ...label, from: from.text, to: to.text, at: line.at };
      const key = `${edge.from}\n${edge.event}`;
      const earlier = edges.get(key) ?? edge;
      edges.set(key, earlier);
      for (const use of label.guard?.flat() ?? []) uses.push({ ...use, invariant: false, at: line.at });
      if (effectOf(earlier) === effectOf(edge)) continue;
      const message =
        earlier.to === edge.to
          ? `the event ${edge.event} in the state ${edge.from} has another guard or reset on line ${earlier.at.line}`
          : `the event ${edge.event} has two targets in the state ${edge.from}: ${earlier.to} on line ${earlier.at.line}, and ${edge.to}`;
      const fix = 'A state has one edge for each event. Guards never choose between edges.';
      diagnostics.push(error('bad-model', line.at, message, { fix }));
    }
  }
  return [...edges.values()];
}

function checkStates(automaton: Automaton, states: FoundState[]): Diagnostic[] {
  const exits = leaving(states.length, automaton.transitions);
  const reached = reachable([0], (state) => exits[state]?.map(({ to }) => to) ?? []);
  const declared = states.filter((state) => state.declared).map(({ name }) => name);
  return states.flatMap(({ name, at, ...state }, index) => {
    const fix = state.declared ? undefined : didYouMean(name, declared);
    if (!reached.has(index))
      return warning('unreachable-state', at, `the state ${name} is unreachable from the initial state`, { fix });
    const misspelt = fix !== undefined && !exits[index]?.length;
    return misspelt ? warning('doubtful-model', at, `the state ${name} is never declared or left`, { fix }) : [];
  });
}

/** Reads an automaton in the kernel's form of DOT. It gives nothing if it adds an error to `diagnostics`. */
export function readAutomaton(
  path: string,
  name: string,
  text: string,
  diagnostics: Diagnostic[],
): Automaton | undefined {
  const dot = readDot(path, text);
  const uses: Use[] = [];
  const found = readStates(dot, uses, diagnostics);
  const initial = attempt(diagnostics, () => findInitial(path, dot, found));
  const edges = readEdges(dot, uses, diagnostics);
  // A label that can't be read may hold the reset that the other checks would miss.
  if (!initial || diagnostics.some(isError)) return undefined;
  const values = classifyValues(uses, new Set(edges.flatMap(({ reset }) => reset ?? [])), diagnostics);
  const events = [...new Set(edges.map(({ event }) => event))].sort(compareText);
  if (events.length === 0) refuse(error('bad-model', startOf(path), 'the automaton has no events'));
  limit('events', events.length, startOf(path));

  const others = [...found.values()].filter((state) => state !== initial);
  const states = [initial, ...others.sort((a, b) => compareText(a.name, b.name))];
  initial.marked ||= !others.some(({ marked }) => marked);
  const indices = (names: string[]) => new Map(names.map((each, index) => [each, index]));
  const [stateIndex, eventIndex] = [indices(states.map((state) => state.name)), indices(events)];
  const transitions = edges.map(({ from, event, to, guard, reset }) => ({
    from: stateIndex.get(from) as number,
    event: eventIndex.get(event) as number,
    to: stateIndex.get(to) as number,
    guard,
    reset,
  }));
  transitions.sort((a, b) => a.from - b.from || a.event - b.event);
  const automaton = { name, states, events, transitions, ...values };
  diagnostics.push(...checkStates(automaton, states));
  return diagnostics.some(isError) ? undefined : automaton;
}
