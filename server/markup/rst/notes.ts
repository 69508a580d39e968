import { excerpt } from '../names.js';
import { classed, type Element } from '../tree.js';
import { pointAt } from './links.js';
import { report, type State } from './state.js';

const SYMBOLS = '*†‡§¶#♠♥♦♣';

/** After the last symbol they come doubled, and so on. Past a few rounds a number is easier to read. */
function symbol(index: number): string {
  const round = Math.floor(index / SYMBOLS.length) + 1;
  const sign = SYMBOLS.charAt(index % SYMBOLS.length);
  return round <= 3 ? sign.repeat(round) : `${sign}${round}`;
}

interface Note {
  element: Element;
  label: string;
}

/** Numbers footnotes, and joins them and citations with their references. Named ones become targets too. */
export function resolveNotes(state: State, makeId: (text: string) => string): void {
  const taken = new Set(state.notes.map(({ name }) => name));
  const named = new Map<string, Note>();
  const queues: Record<string, Note[]> = { '#': [], '*': [] };
  let number = 0;
  for (const { element, name, line } of state.notes) {
    let label = name;
    if (name === '*') label = symbol(queues['*']?.length ?? 0);
    else if (name.startsWith('#')) {
      do label = String(++number);
      while (taken.has(label));
    }
    element.id = makeId(`note ${label}`);
    element.children.unshift(classed('span', 'footnote-label', [`[${label}]`]));
    const key = name.replace('#', '').toLowerCase();
    if (name === '#' || name === '*') queues[name]?.push({ element, label });
    else {
      named.set(key, { element, label });
      state.targets.push({ name: key, to: { element }, line });
    }
  }
  for (const queue of Object.values(queues)) queue.reverse();
  for (const { element, name, line } of state.noteReferences) {
    const note = name === '#' || name === '*' ? queues[name]?.pop() : named.get(name.replace('#', '').toLowerCase());
    if (!note) report(state, line, `No footnote or citation in this field matches [${excerpt(name)}]_.`);
    if (!note || /^[#*]/.test(name)) element.children = [note ? `[${note.label}]` : `[${name}]_`];
    pointAt(element, note, line, state);
  }
}
