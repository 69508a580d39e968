import { type NodeDraft, type RelationDraft, tidyText } from '../../model/draft.js';
import type { Element } from '../../model/grammar.js';

/*
 * A form shows a draft in groups: one for all the values of each field, and one for the relations. A cell of the table
 * edits one group, and a conflict is settled group by group.
 */

export const RELATIONS = 'RELATIONS';

/** In the grammar's order, then those that only a draft has. */
export function groupNames(element: Element | undefined, ...drafts: NodeDraft[]): string[] {
  const fields = [...(element?.fields ?? []), ...drafts.flatMap((draft) => draft.fields)];
  const related = [element, ...drafts].some((holder) => holder?.relations.length);
  return [...new Set(fields.map(({ name }) => name)), ...(related ? [RELATIONS] : [])];
}

export const valuesOf = ({ fields }: NodeDraft, name: string): string[] =>
  fields.filter((field) => field.name === name).map(({ value }) => value);

export const linesText = ({ lines }: RelationDraft): string => lines?.join('-') ?? '';

function relationText(relation: RelationDraft): string {
  const { type, role, value, format, hash } = relation;
  const parts = [
    type,
    role && `(${role})`,
    value,
    relation.function,
    relation.class,
    linesText(relation),
    format,
    hash,
  ];
  return parts.filter(Boolean).join(' ');
}

/** A group as a text that is the same for the same content, however a browser has passed it on. */
export function groupText(draft: NodeDraft, name: string): string {
  if (name === RELATIONS) return draft.relations.map(relationText).join('\n');
  return valuesOf(draft, name).map(tidyText).filter(Boolean).join('\n\n— and —\n\n');
}

export const differs = (a: NodeDraft, b: NodeDraft, name: string): boolean => groupText(a, name) !== groupText(b, name);

/** A draft with some of its groups taken from another. */
export function withGroups(draft: NodeDraft, from: NodeDraft, names: readonly string[]): NodeDraft {
  const source = (name: string): NodeDraft => (names.includes(name) ? from : draft);
  return {
    fields: groupNames(undefined, draft, from).flatMap((name) =>
      source(name).fields.filter((field) => field.name === name),
    ),
    relations: source(RELATIONS).relations,
  };
}
