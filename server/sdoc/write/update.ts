import { hunks, rewriteLines } from '../../files/lines.js';
import type { Field, Node, Relation } from '../../model/document.js';
import { type RelationDraft, relationKey } from '../../model/draft.js';
import type { Replacement } from '../../model/span.js';
import { endOfLine } from '../../model/span.js';
import { insertLines, removeLines } from './insert.js';
import { renderRelation } from './relations.js';
import { followsRefs, type NewField, renderNewField, type Style } from './tree.js';

/** What is to change in a written node. */
export interface NodeUpdate {
  changed: [old: Field, wanted: NewField][];
  removed: Field[];
  /** Each with the field that it is to follow, if any. */
  added: [previous: Field | undefined, wanted: NewField][];
  /** All its relations, if they change. */
  relations?: RelationDraft[] | undefined;
  /** All its fields afterwards. */
  fields: NewField[];
}

/** Replaces the lines of a text that differ. The empty lines around it stay. */
export function rewriteText(text: string, { valueSpan }: Field, value: string): Replacement[] {
  const written = text.slice(valueSpan.start, valueSpan.end);
  const lead = written.lastIndexOf('\n', written.length - written.trimStart().length - 1) + 1;
  const start = valueSpan.start + (/^\S/.test(written) ? 0 : lead);
  const end = Math.min(endOfLine(text, valueSpan.start + written.trimEnd().length) + 1, valueSpan.end);
  return rewriteLines(text, { start: Math.min(start, end), end }, `${value}\n`);
}

function changeField(text: string, old: Field, wanted: NewField, style: Style): Replacement[] {
  if (old.multiline) return rewriteText(text, old, wanted.value);
  if (!wanted.becomesBlock && !wanted.value.includes('\n')) return [{ ...old.valueSpan, text: wanted.value }];
  return rewriteLines(text, old.span, renderNewField(wanted, style));
}

/** Changes a list of relations item by item. */
export function changeRelations(
  text: string,
  old: Relation[],
  wanted: RelationDraft[],
  render: (relation: RelationDraft) => string,
): Replacement[] {
  return hunks(old, wanted, relationKey).flatMap(({ from, to, items }) => {
    const start = old[from]?.span.start ?? (old.at(-1) as Relation).span.end;
    const lines = items.map(render).join('');
    if (from === to) return [insertLines(text, start, lines)];
    const span = { start, end: (old[to - 1] as Relation).span.end };
    return lines ? rewriteLines(text, span, lines) : [removeLines(span)];
  });
}

function relationChanges(text: string, node: Node, relations: RelationDraft[], style: Style): Replacement[] {
  if (node.relationsSpan && relations.length === 0) return [removeLines(node.relationsSpan)];
  if (node.relationsSpan) return changeRelations(text, node.relations, relations, renderRelation);
  const next = style.refs ? node.fields.find(({ name }) => followsRefs(name)) : undefined;
  const list = `${style.refs ? 'REFS' : 'RELATIONS'}:\n${relations.map(renderRelation).join('')}`;
  return relations.length ? [insertLines(text, next?.span.start ?? node.headEnd, list)] : [];
}

export function updateSdocNode(text: string, node: Node, update: NodeUpdate, style: Style): Replacement[] {
  const first = Math.min(endOfLine(text, node.span.start) + 1, text.length);
  return [
    ...update.changed.flatMap(([old, wanted]) => changeField(text, old, wanted, style)),
    ...update.removed.map(({ span }) => removeLines(span)),
    ...update.added.map(([previous, wanted]) =>
      insertLines(text, previous?.span.end ?? first, renderNewField(wanted, style)),
    ),
    ...(update.relations ? relationChanges(text, node, update.relations, style) : []),
  ];
}
