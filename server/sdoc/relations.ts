import type { Field, Relation } from '../model/document.js';
import { RELATION_TYPES } from '../model/grammar.js';
import { type Cursor, quote } from './cursor.js';
import { byName, oneOf, type Property, spanOver, splitItems } from './properties.js';

const NODE_KEYS = ['TYPE', 'VALUE', 'ROLE'] as const;
const FILE_KEYS = [
  ...NODE_KEYS,
  ...(['PATH', 'FORMAT', 'LINE_RANGE', 'FUNCTION', 'CLASS', 'ELEMENT', 'ID', 'HASH'] as const),
];
type Keys = Partial<Record<(typeof FILE_KEYS)[number], Field>>;

function readLines(cursor: Cursor, field: Field): [number, number] | undefined {
  const match = /^(\d+)(?:\s*[,-]\s*(\d+))?$/.exec(field.value);
  const [first, last] = [Number(match?.[1]), Number(match?.[2] ?? match?.[1])];
  if (first >= 1 && last >= first) return [first, last];
  const fix = 'Give the first and the last line, counting from 1, as in "10, 24".';
  cursor.report('error', 'bad-value', field.valueSpan, `${quote(field.value)} is no range of lines`, { fix });
  return undefined;
}

/** Adds what a File relation says beyond the path. False if that can't be read. */
function addFileDetails(cursor: Cursor, relation: Relation, keys: Keys): boolean {
  const [, second] = [keys.LINE_RANGE, keys.FUNCTION, keys.CLASS, keys.ID].filter((key) => key !== undefined);
  if (second) {
    cursor.syntax(
      second.span,
      'a File relation names lines, a function or a class, not several',
      'Write one for each.',
    );
    return false;
  }
  if (keys.ELEMENT && !keys.ID) {
    cursor.syntax(keys.ELEMENT.span, 'this relation names a kind of element, but not which one', 'Add its ID.');
    return false;
  }
  const isClass = keys.ELEMENT?.value.toLowerCase() === 'class';
  const named = { function: keys.FUNCTION ?? (isClass ? undefined : keys.ID), class: isClass ? keys.ID : keys.CLASS };
  if (named.function) relation.function = named.function.value;
  if (named.class) relation.class = named.class.value;
  if (keys.FORMAT) relation.format = keys.FORMAT.value;
  if (keys.HASH) relation.hash = keys.HASH.value;
  if (keys.LINE_RANGE) relation.lines = readLines(cursor, keys.LINE_RANGE);
  return !keys.LINE_RANGE || relation.lines !== undefined;
}

function readRelation(cursor: Cursor, item: [Property, ...Property[]]): Relation | undefined {
  const span = spanOver(item[0].span, (item.at(-1) as Property).span);
  const typeField = item.find(({ name }) => name === 'TYPE');
  if (!typeField) {
    cursor.syntax(span, 'this relation has no TYPE', 'Start it with "- TYPE: Parent", Child or File.');
    return undefined;
  }
  const type = oneOf(cursor, typeField, RELATION_TYPES);
  if (!type) return undefined;
  const before = cursor.errors;
  const keys: Keys = byName(cursor, item, `a ${type} relation`, type === 'File' ? FILE_KEYS : NODE_KEYS);
  const value = keys.VALUE ?? keys.PATH;
  if (keys.VALUE && keys.PATH) cursor.syntax(keys.PATH.span, 'this relation has both VALUE and PATH', 'Keep one.');
  if (!value) {
    if (cursor.errors === before) cursor.syntax(span, `this ${type} relation doesn't say what it points to`);
    return undefined;
  }
  const relation: Relation = { type, value: value.value, span, valueSpan: value.valueSpan };
  if (keys.ROLE) relation.role = keys.ROLE.value;
  return type !== 'File' || addFileDetails(cursor, relation, keys) ? relation : undefined;
}

const PLAIN_RELATION = /- TYPE: (?:Parent|Child)\n {2}VALUE: (\S+)\n(?: {2}ROLE: (\S+(?: \S+)*)\n)?/y;
const VALUE_COLUMN = '  VALUE: '.length;

/** The usual list, of nodes alone and laid out canonically, read at a fraction of the cost. Nothing for any other. */
export function readPlainRelations(cursor: Cursor): Relation[] | undefined {
  const relations: Relation[] = [];
  let line = cursor.index;
  PLAIN_RELATION.lastIndex = cursor.offset(line);
  for (let match = PLAIN_RELATION.exec(cursor.text); match; match = PLAIN_RELATION.exec(cursor.text)) {
    const value = match[1] as string;
    const next = line + (match[2] === undefined ? 2 : 3);
    const relation: Relation = {
      type: cursor.lineAt(line).endsWith('t') ? 'Parent' : 'Child',
      value,
      span: cursor.lineSpan(line, next),
      valueSpan: cursor.partSpan(line + 1, VALUE_COLUMN, value.length),
    };
    if (match[2] !== undefined) relation.role = match[2];
    relations.push(relation);
    line = next;
  }
  if (relations.length === 0 || /^[\s-]/.test(cursor.lineAt(cursor.nextFilled(line)))) return undefined;
  cursor.index = line;
  return relations;
}

/** The relations in the list under the line at `heading`. */
export function readRelations(cursor: Cursor, heading: number, properties: Property[]): Relation[] {
  if (properties.length === 0) {
    const fix = 'List them below as "- TYPE: Parent" and "  VALUE: <ID>", or remove this line.';
    cursor.report('error', 'empty-field', heading, 'the list of relations is empty', { fix });
  }
  return splitItems(properties).flatMap((item) => readRelation(cursor, item) ?? []);
}
