import type { Field } from '../model/document.js';
import type { Span } from '../model/span.js';
import { chooseFrom } from '../model/suggest.js';
import { type Cursor, quote } from './cursor.js';
import { continuesBlock } from './tags.js';

/** A line of an indented list, as under OPTIONS, RELATIONS or ELEMENTS. Its value is empty if it heads a sublist. */
export interface Property extends Field {
  /** It has a dash, so it starts a new item. */
  starts: boolean;
}

const PROPERTY = /^(\s*)(-\s+)?([^\s:][^:]*):\s*/;

/** Reads the indented or dashed lines at the cursor. The keys say what belongs to what, so indents need not be exact. */
export function readProperties(cursor: Cursor, bareItems = false): Property[] {
  const properties: Property[] = [];
  while (/^[\s-]/.test(cursor.lineAt(cursor.nextFilled())) && continuesBlock(cursor)) {
    const line = cursor.line;
    const match = PROPERTY.exec(line);
    if (match) {
      const field = cursor.lineField(match[3] as string, cursor.index, match[0].length, line.slice(match[0].length));
      properties.push(Object.assign(field, { starts: match[2] !== undefined }));
    } else if (bareItems && /^\s*- \w+$/.test(line)) {
      const column = line.indexOf('- ') + 2;
      properties.push({ ...cursor.lineField('OBJECT_TYPE', cursor.index, column, line.slice(column)), starts: true });
    } else {
      cursor.syntax(cursor.index, `expected KEY: value, but found ${quote(line.trim())}`);
    }
    cursor.index++;
  }
  return properties;
}

/** Splits a list into its items. Properties before the first dash make an item too. */
export function splitItems(properties: Property[]): [Property, ...Property[]][] {
  const items: [Property, ...Property[]][] = [];
  for (const property of properties) {
    const last = items.at(-1);
    if (property.starts || !last) items.push([property]);
    else last.push(property);
  }
  return items;
}

export const spanOver = (first: Span, last: Span): Span => ({ ...first, end: last.end });

export function reportUnknownKey(cursor: Cursor, field: Field, place: string, allowed: readonly string[]): void {
  const fix = chooseFrom(field.name, allowed);
  cursor.report('error', 'unknown-field', field.span, `${place} has no ${field.name}`, { fix });
}

/** The value if it is one of those allowed; otherwise it is reported. */
export function oneOf<T extends string>(cursor: Cursor, field: Field, allowed: readonly T[]): T | undefined {
  const found = allowed.find((choice) => choice === field.value);
  if (found === undefined) {
    const fix = chooseFrom(field.value, allowed);
    cursor.report('error', 'bad-value', field.valueSpan, `${field.name} can't be ${quote(field.value)}`, { fix });
  }
  return found;
}

export const BOOLEANS = ['True', 'False'] as const;

/** The properties by name. Those that are unknown, empty or given twice are reported and left out. */
export function byName<T extends string>(
  cursor: Cursor,
  properties: readonly Field[],
  place: string,
  allowed: readonly T[],
): Partial<Record<T, Field>> {
  const found: Partial<Record<T, Field>> = {};
  for (const property of properties) {
    const name = allowed.find((key) => key === property.name);
    if (name === undefined) reportUnknownKey(cursor, property, place, allowed);
    else if (property.value === '') cursor.report('error', 'empty-field', property.span, `${name} is empty`);
    else if (found[name]) cursor.report('error', 'repeated-field', property.span, `${place} has ${name} twice`);
    else found[name] = property;
  }
  return found;
}
