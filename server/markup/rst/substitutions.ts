import { excerpt } from '../names.js';
import type { Element, Piece } from '../tree.js';
import { type Pending, report, type State } from './state.js';

const LONGEST_CHAIN = 10;

/** How many characters substitutions may add to a text of this length. */
const allowance = (length: number): number => 100_000 + 20 * length;

/** What any piece counts for beside its text, so that empty ones aren't free. */
const PIECE_SIZE = 10;

/** Fills each use of a substitution with its definition. One that is circular or too large stays as written. */
export function expandSubstitutions(state: State, length: number): void {
  if (state.substitutions.length + state.definitions.length === 0) return;
  const exact = new Map<string, Element>();
  const anyCase = new Map<string, Element>();
  for (const { name, element, line } of state.definitions) {
    if (exact.has(name)) report(state, line, `The substitution |${excerpt(name)}| is defined twice.`);
    exact.set(name, element);
    anyCase.set(name.toLowerCase(), element);
  }
  const waiting = new Map<Piece, Pending>(state.substitutions.map((use) => [use.element, use]));
  const known = new Map<Piece, { size: number; chain: number }>();
  const open = new Set<Element>();
  let left = allowance(length);

  /** Expands the uses inside a piece, and gives its size and the longest chain of substitutions in it. */
  function measure(piece: Piece): { size: number; chain: number } {
    if (typeof piece === 'string') return { size: piece.length, chain: 0 };
    const use = waiting.get(piece);
    if (use) expand(use);
    let result = known.get(piece);
    if (result) return result;
    const own = 'children' in piece ? { ...piece, children: 0 } : piece;
    const attributes = piece.kind === 'open' ? [...piece.attributes] : [];
    result = { size: PIECE_SIZE + JSON.stringify([own, attributes]).length, chain: 0 };
    for (const child of 'children' in piece ? piece.children : []) {
      const { size, chain } = measure(child);
      result = { size: result.size + size, chain: Math.max(result.chain, chain) };
    }
    known.set(piece, result);
    return result;
  }

  function expand({ element, name, line }: Pending): void {
    waiting.delete(element);
    const refuse = (cause: string) => report(state, line, `The substitution |${excerpt(name)}| ${cause}.`);
    const definition = exact.get(name) ?? anyCase.get(name.toLowerCase());
    if (!definition) refuse('is not defined');
    else if (open.has(definition)) refuse('contains itself');
    else if (open.size >= LONGEST_CHAIN) refuse('is nested too deep');
    else {
      open.add(definition);
      const { size, chain } = measure(definition);
      open.delete(definition);
      if (chain >= LONGEST_CHAIN) refuse('is nested too deep');
      else if (size > left) refuse('makes the text too large');
      else {
        left -= size;
        element.children = definition.children;
        known.set(element, { size, chain: chain + 1 });
      }
    }
  }

  for (const use of state.substitutions) if (waiting.has(use.element)) expand(use);
}
