import { refuseTags } from '../tags.js';
import { type Element, element, type Piece } from '../tree.js';
import { checkUrl } from '../urls.js';
import { type Destination, normalName, removeEscapes, SIMPLE_NAME, type State } from './state.js';

const ALIAS = new RegExp(`^(?:(${SIMPLE_NAME})|\`([^\`]+)\`)_$`, 'u');

/** An address may be broken over lines, so only escaped white space is part of it. */
function joinAddress(text: string): string {
  const address = text.replace(/\\(.)|\s/gs, (_, escaped = '') => (escaped === '\n' ? ' ' : escaped));
  return /^[\w.+-]+@[\w.-]+$/.test(address) ? `mailto:${address}` : address;
}

/** What stands after a target's name: an address, or another name with an underscore. */
export function readDestination(text: string): Destination {
  const [, simple, phrase] = ALIAS.exec(text.trim()) ?? [];
  const alias = simple ?? phrase;
  return alias === undefined ? { url: joinAddress(text) } : { alias: normalName(removeEscapes(alias)) };
}

/** A link to a name, or with an empty name to the next anonymous target. */
export function reference(children: Piece[], name: string, line: number, state: State): Element {
  const link = element('a', children);
  state.references.push({ element: link, name, line });
  return link;
}

/** The text between the backquotes of `` `text`_ `` or `` `text <address>`_ ``. */
export function phraseReference(text: string, anonymous: boolean, line: number, state: State): Element {
  refuseTags(text, 'the text of another link', line, state.faults);
  const open = text.endsWith('>') && !text.endsWith('\\>') ? text.lastIndexOf('<') : -1;
  const inside = text.slice(open + 1, -1);
  if (open < 0 || text.charAt(open - 1).trim() !== '' || inside === '' || inside !== inside.trim()) {
    const label = removeEscapes(text);
    return reference([label], anonymous ? '' : normalName(label), line, state);
  }
  const isAlias = /[^\\]_$/.test(inside) && !inside.includes('://');
  const to = isAlias ? { alias: normalName(removeEscapes(inside.slice(0, -1))) } : { url: joinAddress(inside) };
  const label = removeEscapes(text.slice(0, open).trimEnd()) || (to.alias ?? to.url);
  if (!anonymous) state.targets.push({ name: normalName(label), to, implicit: true, line });
  return linkTo([label], to, line, state);
}

export function linkTo(children: Piece[], to: Destination, line: number, state: State): Element {
  if ('alias' in to) return reference(children, to.alias, line, state);
  const link = element('a', children);
  pointAt(link, to, line, state);
  return link;
}

export function pointAt(link: Element, to: Destination | undefined, line: number, state: State): void {
  if (to && 'element' in to) link.target = to.element.id;
  else if (to && 'url' in to && checkUrl(to.url, line, state.faults)) link.attributes.href = to.url;
  else {
    link.tag = 'span';
    link.attributes.class = 'broken';
  }
}
