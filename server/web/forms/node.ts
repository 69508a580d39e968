import { type NodeDraft, Refusal, type RelationDraft } from '../../edit/index.js';
import { UserError } from '../../model/diagnostic.js';
import { RELATION_TYPES } from '../../model/grammar.js';
import { TEXT } from '../routes/schemas.js';
import { type Columns, columnsSchema, rowsIn, unlessBlank } from './rows.js';

const FIELD = ['name', 'value'] as const;
const RELATION = ['kind', 'value', 'function', 'class', 'lines', 'format', 'hash'] as const;

export interface NodeBody extends Columns {
  document: string;
  type: string;
  base: string;
}

export const NODE_BODY = {
  document: TEXT,
  type: TEXT,
  base: TEXT,
  ...columnsSchema('field', FIELD),
  ...columnsSchema('relation', RELATION),
};

function relationOf(row: Record<(typeof RELATION)[number], string>, index: number): RelationDraft {
  const refuse = (message: string) => new Refusal([{ message, relation: index }]);
  const type = RELATION_TYPES.find((known) => row.kind.startsWith(`${known}:`));
  if (!type) throw refuse(`${row.kind} is no kind of relation.`);
  const relation = { type, value: row.value.trim(), role: unlessBlank(row.kind.slice(type.length + 1)) };
  if (type !== 'File') return relation;
  if (!relation.value) throw refuse('Name the file, or remove this relation.');
  const [, first, last = first] = /^\s*(\d{1,9})(?:\s*[-–, ]\s*(\d{1,9}))?\s*$/.exec(row.lines) ?? [];
  if (!first && row.lines.trim()) throw refuse('Give the lines as the first and the last, such as 10-24.');
  return {
    ...relation,
    function: unlessBlank(row.function),
    class: unlessBlank(row.class),
    lines: first ? [Number(first), Number(last)] : undefined,
    format: unlessBlank(row.format),
    hash: unlessBlank(row.hash),
  };
}

const isFilled = (row: Record<(typeof RELATION)[number], string>): boolean =>
  (row.kind.startsWith('File:') ? row.value + row.function + row.class + row.lines : row.value).trim() !== '';

/** A row of relations that was left empty doesn't count. */
export const draftIn = (body: NodeBody): NodeDraft => ({
  fields: rowsIn(body, 'field', FIELD).filter(({ value }) => value.trim() !== ''),
  relations: rowsIn(body, 'relation', RELATION).filter(isFilled).map(relationOf),
});

/** The row in the form of each relation in its draft. */
export const relationRowsIn = (body: Columns): number[] =>
  rowsIn(body, 'relation', RELATION).flatMap((row, index) => (isFilled(row) ? index : []));

/** The draft that the form started from. */
export function baseIn({ base }: NodeBody): NodeDraft {
  const hasTexts = (list: unknown, key: string): boolean =>
    Array.isArray(list) && list.every((item) => typeof item?.[key] === 'string' && typeof item.value === 'string');
  try {
    const draft = JSON.parse(base);
    if (hasTexts(draft.fields, 'name') && hasTexts(draft.relations, 'type')) return draft;
  } catch {
    // It is refused below, as any other that is no draft.
  }
  throw new UserError("The form's base is no draft of a node.");
}
