import { excerpt, idMaker } from '../names.js';
import { pointAt } from './links.js';
import { resolveNotes } from './notes.js';
import { type Destination, report, type State, type Target } from './state.js';

const LONGEST_CHAIN = 50;

const sameAddress = (a: Destination, b: Destination): boolean => 'url' in a && 'url' in b && a.url === b.url;

function targetsByName(state: State): Map<string, Target> {
  const named = new Map<string, Target>();
  for (const target of state.targets) {
    if (target.name === undefined) continue;
    const earlier = named.get(target.name);
    if (!earlier || (earlier.implicit && !target.implicit)) named.set(target.name, target);
    else if (!target.implicit && !sameAddress(earlier.to, target.to)) {
      report(state, target.line, `The name "${excerpt(target.name)}" is given to two targets.`);
    }
  }
  return named;
}

/** Gives ids to the elements that can be linked to, and an address to every link. Names count within one field. */
export function resolveReferences(state: State): void {
  const { targets, references, notes, noteReferences } = state;
  if (targets.length + references.length + notes.length + noteReferences.length === 0) return;
  const makeId = idMaker();
  resolveNotes(state, makeId);
  for (const { name = '', to } of targets) if ('element' in to) to.element.id ??= makeId(name);

  const named = targetsByName(state);
  const anonymous = targets.filter((target) => target.name === undefined).reverse();
  for (const { element, name, line } of references) {
    let to = name === '' ? anonymous.pop()?.to : { alias: name };
    let wanted = name;
    for (let steps = 0; to && 'alias' in to && steps < LONGEST_CHAIN; steps++) {
      wanted = to.alias;
      to = named.get(wanted)?.to;
    }
    if (to && 'alias' in to) report(state, line, `The target "${excerpt(wanted)}" leads round in a circle.`);
    else if (!to && wanted === '') report(state, line, 'No anonymous target is left for this link.');
    else if (!to) report(state, line, `No target in this field is named "${excerpt(wanted)}".`);
    // What looked like a link may have been a word that ends with an underscore.
    if (!to) element.children.push(name === '' ? '__' : '_');
    pointAt(element, to, line, state);
  }
  for (const { line } of anonymous) report(state, line, 'No link uses this anonymous target.');
}
