import type { Document, Entry, Field, Node, Reading, Relation } from '../model/document.js';
import { RELATION_TYPES } from '../model/grammar.js';
import { MARKUPS } from '../model/markup.js';
import type { Span } from '../model/span.js';

/** A reading as the cache holds it. */
export interface Packed {
  json: string;
  numbers?: Uint8Array | undefined;
}

export interface Packing<T> {
  pack(reading: Reading<T>, text: () => string): Packed;
  unpack(packed: Packed, text: () => string): Reading<T>;
}

export const asJson = <T>(): Packing<T> => ({
  pack: (reading) => ({ json: JSON.stringify(reading) }),
  unpack: ({ json }) => JSON.parse(json) as Reading<T>,
});

// Parsing a document's JSON takes as long as parsing the document. So its nodes are stored as numbers, and their values
// are cut from the file's text again. A node, field or relation that has anything more is stored whole, as JSON.

/** Stands in place of an item's first number, before its index among those stored whole. */
const WHOLE = -1;

function countKeys(item: object): number {
  let count = 0;
  for (const _ in item) count++;
  return count;
}

function pack({ value, diagnostics }: Reading<Document>, source: () => string): Packed {
  const text = source();
  const numbers: number[] = [];
  const names = new Map<string, number>();
  const wholes: object[] = [];
  const whole = (item: object) => numbers.push(WHOLE, wholes.push(item) - 1);
  const span = ({ start, end, line, column }: Span) => numbers.push(start, end, line, column);
  const isCut = ({ value, valueSpan }: Field | Relation) => value === text.slice(valueSpan.start, valueSpan.end);
  function name(word: string): number {
    if (!names.has(word)) names.set(word, names.size);
    return names.get(word) as number;
  }
  function field(item: Field): void {
    if (countKeys(item) !== (item.markup ? 6 : 5) || !isCut(item)) return void whole(item);
    numbers.push(name(item.name), Number(item.multiline), item.markup ? MARKUPS.indexOf(item.markup) + 1 : 0);
    span(item.span);
    span(item.valueSpan);
  }
  function relation(item: Relation): void {
    if (countKeys(item) !== (item.role ? 5 : 4) || !isCut(item)) return void whole(item);
    numbers.push(RELATION_TYPES.indexOf(item.type), item.role ? name(item.role) + 1 : 0);
    span(item.span);
    span(item.valueSpan);
  }
  function list<T>(items: readonly T[], write: (item: T) => void): void {
    numbers.push(items.length);
    for (const item of items) write(item);
  }
  function entry(item: Entry): void {
    if (item.kind !== 'node' || countKeys(item) !== (item.relationsSpan ? 9 : 8)) return void whole(item);
    numbers.push(name(item.type), Number(item.composite));
    list(item.fields, field);
    list(item.relations, relation);
    list(item.entries, entry);
    span(item.span);
    numbers.push(item.headEnd, Number(item.relationsSpan !== undefined));
    if (item.relationsSpan) span(item.relationsSpan);
  }
  list(value?.entries ?? [], entry);
  const reading = { value: value && { ...value, entries: [] }, diagnostics };
  return {
    json: JSON.stringify({ reading, names: [...names.keys()], wholes }),
    numbers: new Uint8Array(new Int32Array(numbers).buffer),
  };
}

function unpack(packed: Packed, source: () => string): Reading<Document> {
  const { reading, names, wholes } = JSON.parse(packed.json) as {
    reading: Reading<Document>;
    names: string[];
    wholes: unknown[];
  };
  const text = source();
  // A copy, since the stored bytes need not start at a multiple of four.
  const numbers = new Int32Array(new Uint8Array(packed.numbers ?? []).buffer);
  let at = 0;
  const next = () => numbers[at++] as number;
  const span = (): Span => ({ start: next(), end: next(), line: next(), column: next() });
  function list<T>(read: (first: number) => T): T[] {
    const items = new Array<T>(next());
    for (let index = 0; index < items.length; index++) {
      const first = next();
      items[index] = first === WHOLE ? (wholes[next()] as T) : read(first);
    }
    return items;
  }
  function field(first: number): Field {
    const name = names[first] as string;
    const multiline = next() === 1;
    const marked = next();
    const whole = span();
    const valueSpan = span();
    const value = text.slice(valueSpan.start, valueSpan.end);
    return marked
      ? { name, value, multiline, span: whole, valueSpan, markup: MARKUPS[marked - 1] }
      : { name, value, multiline, span: whole, valueSpan };
  }
  function relation(first: number): Relation {
    const role = next();
    const whole = span();
    const valueSpan = span();
    const value = text.slice(valueSpan.start, valueSpan.end);
    const item: Relation = { type: RELATION_TYPES[first] as Relation['type'], value, span: whole, valueSpan };
    if (role) item.role = names[role - 1];
    return item;
  }
  function entry(first: number): Entry {
    const node: Node = {
      kind: 'node',
      type: names[first] as string,
      composite: next() === 1,
      fields: list(field),
      relations: list(relation),
      entries: list(entry),
      span: span(),
      headEnd: next(),
    };
    if (next()) node.relationsSpan = span();
    return node;
  }
  if (reading.value) reading.value.entries = list(entry);
  return reading;
}

export const DOCUMENT_PACKING: Packing<Document> = { pack, unpack };
