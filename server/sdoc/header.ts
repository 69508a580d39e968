import type { Document, Field, View } from '../model/document.js';
import { VIEW_STYLES } from '../model/grammar.js';
import { MARKUPS } from '../model/markup.js';
import type { Cursor } from './cursor.js';
import { readField } from './fields.js';
import { BOOLEANS, byName, oneOf, type Property, readProperties, reportUnknownKey } from './properties.js';
import { continuesBlock } from './tags.js';

export const HEADER_FIELDS = ['MID', 'TITLE', 'UID', 'VERSION', 'DATE', 'CLASSIFICATION', 'PREFIX', 'ROOT'];

/** Each option with the values that it takes; nothing for any value. */
export const OPTIONS: Record<string, readonly string[] | undefined> = {
  ENABLE_MID: BOOLEANS,
  RELATION_FIELD: ['UID', 'MID'],
  MARKUP: MARKUPS,
  AUTO_LEVELS: ['On', 'Off'],
  LAYOUT: ['Default', 'Website'],
  VIEW_STYLE: VIEW_STYLES,
  NODE_IN_TOC: BOOLEANS,
  DEFAULT_VIEW: undefined,
};

/** The names that keys had in 2023, to those that they have now. */
export const RENAMED = new Map([
  ['REQ_PREFIX', 'PREFIX'],
  ['REQUIREMENT_STYLE', 'VIEW_STYLE'],
  ['REQUIREMENT_IN_TOC', 'NODE_IN_TOC'],
]);

export const withTodaysName = (field: Field): Field => {
  const { value, multiline, span, valueSpan } = field;
  return { name: RENAMED.get(field.name) ?? field.name, value, multiline, span, valueSpan };
};

function readOptions(cursor: Cursor, properties: Property[]): Field[] {
  const options = Object.values(byName(cursor, properties.map(withTodaysName), 'OPTIONS', Object.keys(OPTIONS)));
  return options.filter((option): option is Field => {
    const allowed = option && OPTIONS[option.name];
    return option !== undefined && (!allowed || oneOf(cursor, option, allowed) !== undefined);
  });
}

const VIEW_KEYS = ['ID', 'NAME', 'TAGS', 'OBJECT_TYPE', 'VISIBLE_FIELDS', 'PLACEMENT', 'HIDDEN_TAGS'];

function readViews(cursor: Cursor, properties: Property[]): View[] {
  const views: View[] = [];
  let hidden = false;
  for (const property of properties) {
    const { name, value, span, starts } = property;
    const view = views.at(-1);
    const type = view?.types.at(-1);
    const field = type?.fields.at(-1);
    if (name === 'ID' || name === 'TAGS' || name === 'HIDDEN_TAGS') hidden = name === 'HIDDEN_TAGS';
    if (!VIEW_KEYS.includes(name)) reportUnknownKey(cursor, property, 'a view', VIEW_KEYS);
    else if (name === 'ID') views.push({ id: value, types: [], hiddenTypes: [], span });
    else if (view && hidden && starts) view.hiddenTypes.push(value);
    else if (view && name === 'NAME' && !starts) view.name = value;
    else if (view && name === 'OBJECT_TYPE') view.types.push({ type: value, span, fields: [] });
    else if (type && name === 'NAME') type.fields.push({ name: value, span });
    else if (field && name === 'PLACEMENT') field.placement = value;
    else if (!view || value !== '') cursor.syntax(span, `${name} is out of place in this view`);
  }
  return views;
}

/** Reads what follows the `[DOCUMENT]` tag, which the cursor has just passed. */
export function readHeader(cursor: Cursor, document: Document, padded: boolean): void {
  const open = cursor.index - 1;
  const before = cursor.errors;
  const fields: Field[] = [];
  const lists: Record<string, Property[]> = { 'OPTIONS:': [], 'METADATA:': [], 'VIEWS:': [] };
  while (continuesBlock(cursor)) {
    const heading = cursor.line;
    if (heading.endsWith(':') && lists[heading]) {
      cursor.index++;
      lists[heading] = lists[heading].concat(readProperties(cursor, heading === 'VIEWS:'));
      continue;
    }
    const field = readField(cursor, padded);
    if (field?.multiline) cursor.report('error', 'bad-value', field.span, `a document's ${field.name} is one line`);
    else if (field) fields.push(withTodaysName(field));
  }
  const header = byName(cursor, fields, '[DOCUMENT]', HEADER_FIELDS);
  if (header.ROOT) oneOf(cursor, header.ROOT, BOOLEANS);
  if (!header.TITLE && cursor.errors === before) {
    cursor.report('error', 'missing-field', open, 'the document has no TITLE', { fix: 'Add one below [DOCUMENT].' });
  }
  document.header = fields.filter((field) => header[field.name] === field);
  document.options = readOptions(cursor, lists['OPTIONS:'] ?? []);
  document.metadata = (lists['METADATA:'] ?? []).map(({ starts: _, ...field }) => field);
  document.views = readViews(cursor, lists['VIEWS:'] ?? []);
  document.headerEnd = cursor.offset(cursor.index);
}
