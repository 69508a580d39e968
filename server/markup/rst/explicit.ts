import { classed, element } from '../tree.js';
import { readDirective } from './directives/read.js';
import { afterMarker, isBlank, joinLines, type Line, skipWhile } from './lines.js';
import { readDestination } from './links.js';
import {
  type BlockReader,
  expectBlank,
  faulty,
  NOTE_LABEL,
  normalName,
  oneLine,
  type Read,
  removeEscapes,
  SIMPLE_NAME,
  type State,
  type Target,
} from './state.js';

const EXPLICIT = /^(?:\.\.|__)(?: |$)/;
const NOTE = new RegExp(`^\\.\\. +\\[(${NOTE_LABEL})\\](?= |$)`, 'u');
const DIRECTIVE = new RegExp(`^\\.\\. +(?:\\|([^| ][^|]*)\\| +)?(${SIMPLE_NAME}) ?::(?= |$)`, 'u');
const TARGET = /^(?:\.\. +_(?:_|`([^`]+)`|((?:[^\\:`]|\\.|:(?=\S))+)) ?:|__)(?=\s|$)/;

function readTarget(lines: readonly Line[], start: number, { number: line }: Line, state: State): Read {
  const end = skipWhile(lines, start + 1, (next) => next.indent);
  const source = lines.slice(start, end);
  const text = joinLines(source);
  const [marker, phrase, plain] = TARGET.exec(text) ?? [];
  if (marker === undefined) return { pieces: [faulty(source, 'A target is written ".. _name: address".', state)], end };
  const name = phrase ?? plain;
  const address = text.slice(marker.length);
  const place = element('span');
  const target: Target = { to: address ? readDestination(address) : { element: place }, line };
  if (name !== undefined) target.name = normalName(removeEscapes(name));
  state.targets.push(target);
  if (address) for (const open of state.openTargets.splice(0)) open.to = target.to;
  else state.openTargets.push(target);
  return { pieces: address ? [] : [place], end };
}

export const isTarget = (text: string): boolean => /^(?:\.\. +_[^ ]|__(?: |$))/.test(text);

function readConstruct(lines: readonly Line[], start: number, first: Line, state: State): Read {
  const { text, number: line } = first;
  if (isTarget(text)) return readTarget(lines, start, first, state);

  const [noteMarker, label] = NOTE.exec(text) ?? [];
  if (noteMarker && label) {
    const { body, end } = afterMarker(lines, start, noteMarker.length);
    const note = classed('div', 'footnote', []);
    state.notes.push({ element: note, name: label, line });
    note.children = state.blocks(body);
    return { pieces: [note], end };
  }

  const [marker = '..', substitution, name] = DIRECTIVE.exec(text) ?? [];
  if (text === '..' && isBlank(lines[start + 1])) return { pieces: [], end: start + 1 };
  const { body, end } = afterMarker(lines, start, marker.length);
  const source = lines.slice(start, end);
  if (name === undefined) {
    const unfinished = /^\.\. +\|[^ ]/.test(text);
    const message = 'A substitution is written ".. |name| replace:: text", or with another directive.';
    return { pieces: unfinished ? [faulty(source, message, state)] : [], end };
  }
  const { pieces, ok } = readDirective({ name: name.toLowerCase(), body, source, substitution }, state);
  if (substitution === undefined || !ok) return { pieces, end };
  state.definitions.push({ element: element('', pieces), name: oneLine(substitution), line });
  return { pieces: [], end };
}

/** A block that starts with `..`: a target, footnote, citation, directive, substitution or comment. */
export const readExplicit: BlockReader = (lines, start, first, state) => {
  if (!EXPLICIT.test(first.text)) return undefined;
  const read = readConstruct(lines, start, first, state);
  const next = lines[read.end];
  if (next && !EXPLICIT.test(next.text)) expectBlank(next, 'block that starts with ".."', state);
  return read;
};
