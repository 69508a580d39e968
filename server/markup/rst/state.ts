import type { MarkupFault } from '../../model/markup.js';
import { asWritten } from '../text.js';
import type { Element, Piece } from '../tree.js';
import { isBlank, joinLines, type Line } from './lines.js';

/** Where a name leads: to an address, to an element of the field, or on to another name. */
export type Destination = { url: string } | { element: Element } | { alias: string };

export interface Target {
  /** Missing for an anonymous target. */
  name?: string;
  to: Destination;
  /** Made by a heading or by a link's own address, and so giving way to a target of the same name. */
  implicit?: boolean;
  line: number;
}

/** An element that is filled in once the whole field has been read. */
export interface Pending {
  element: Element;
  name: string;
  line: number;
}

export interface CustomRole {
  base: string | undefined;
  classes: string | undefined;
  language: string | undefined;
  format: string | undefined;
}

/** What is gathered while one field is read. */
export interface State {
  faults: MarkupFault[];
  /** Reads nested blocks. */
  blocks(lines: readonly Line[]): Piece[];
  /** 1 for the field's own blocks. */
  depth: number;
  targets: Target[];
  /** Targets with no address since the last other block, which share the address of a target that follows. */
  openTargets: Target[];
  /** The name of an anonymous one is empty. */
  references: Pending[];
  /** Footnotes and citations, named by their labels. */
  notes: Pending[];
  noteReferences: Pending[];
  definitions: Pending[];
  substitutions: Pending[];
  headings: Element[];
  /** The underline styles, in the order of the levels that they stand for. */
  headingStyles: string[];
  /** Tables of contents, each with the levels that it lists. */
  contents: { element: Element; levels: number }[];
  /** How headings are numbered, if they are. */
  numbering?: { levels: number; start: number };
  roles?: Map<string, CustomRole>;
  defaultRole?: string | undefined;
  defaultLanguage?: string;
}

export interface Read {
  pieces: Piece[];
  /** The index of the first line that was not used. */
  end: number;
}

/** Reads one kind of block, if it starts at this line. The line is neither blank nor indented. */
export type BlockReader = (lines: readonly Line[], start: number, first: Line, state: State) => Read | undefined;

export function report(state: State, line: number, message: string): void {
  state.faults.push({ message, line });
}

/** Reports lines that can't be read, at the first unless `place` is given, and shows them as they were written. */
export function faulty(lines: readonly Line[], message: string, state: State, place?: { number: number }): Piece {
  const first = lines[0]?.number ?? 0;
  report(state, place?.number ?? first, message);
  return asWritten(joinLines(lines), first, state.faults);
}

export function expectBlank(next: Line | undefined, what: string, state: State): void {
  if (next && !isBlank(next) && !next.text.startsWith('[ANCHOR:')) {
    report(state, next.number, `A blank line is missing after the ${what}, or this line is not indented enough.`);
  }
}

const ALPHANUMERIC = String.raw`[\p{L}\p{M}\p{N}]+`;

/** A name that needs no backquotes: words joined by single punctuation marks. */
export const SIMPLE_NAME = `${ALPHANUMERIC}(?:[-_.:+]${ALPHANUMERIC})*`;

export const NOTE_LABEL = `#(?:${SIMPLE_NAME})?|\\*|${SIMPLE_NAME}`;

export const oneLine = (text: string): string => text.trim().replace(/\s+/g, ' ');

export const normalName = (name: string): string => oneLine(name).toLowerCase();

/** A backslash makes the next character plain text, but takes white space away with it. */
export const removeEscapes = (text: string): string =>
  text.includes('\\') ? text.replace(/\\(?:[ \n]|(.)|$)/gs, '$1') : text;
