import { shortId } from '../../graph/nodes.js';
import type { GraphNode } from '../../graph/types.js';
import type { Field } from '../../model/document.js';
import { CONTENT_FIELDS, type Element, splitList } from '../../model/grammar.js';
import type { Page } from '../page.js';
import { fieldsInView } from './in-view.js';
import { holdsText } from './plain-text.js';
import { fieldHtml } from './prose.js';

/** These are shown in a node's heading, or only steer the tools. */
const NOT_CHIPS = new Set(['UID', 'MID', 'TITLE', 'LEVEL', 'PREFIX']);

const ACRONYM = /^(?:A?SIL|I?DAL|[UM]?ID|API|URL|ISO|IEC|ECSS|FMEA|[^AEIOUY]+)$/;

const ruleOf = (node: GraphNode, name: string) => node.element?.fields.find((rule) => rule.name === name);

/** `VERIFICATION_METHOD` reads better as "Verification method". A name in mixed case is left as its author wrote it. */
export function fieldLabel(element: Element | undefined, name: string): string {
  const title = element?.fields.find((rule) => rule.name === name)?.humanTitle;
  if (title !== undefined || !/^[A-Z\d_]{4,}$/.test(name)) return title ?? name;
  const words = name.split('_').map((word) => (ACRONYM.test(word) ? word : word.toLowerCase()));
  return words.join(' ').replace(/^./, (first) => first.toUpperCase());
}

export const labelOf = (node: GraphNode, name: string): string => fieldLabel(node.element, name);

export const shownFields = (node: GraphNode): Field[] =>
  fieldsInView(node).filter(
    (field) => !NOT_CHIPS.has(field.name) && field !== node.comment?.stamp && field.value.trim() !== '',
  );

export function chipOf(page: Page, node: GraphNode, field: Field) {
  const { name, value, marks } = field;
  const type = ruleOf(node, name)?.type;
  const isList = name === 'TAGS' || type === 'Tag' || type === 'MultipleChoice';
  return {
    label: labelOf(node, name),
    values: isList ? splitList(value) : [shortId(value.trim())],
    html: marks?.length || value.includes('://') ? fieldHtml(page, node, field) : undefined,
  };
}

export const chipsOf = (page: Page, node: GraphNode) =>
  shownFields(node)
    .filter((field) => !holdsText(node, field))
    .map((field) => chipOf(page, node, field));

export const textFields = (node: GraphNode): Field[] => shownFields(node).filter((field) => holdsText(node, field));

export const isStatement = (field: Field): boolean => CONTENT_FIELDS.includes(field.name);

export function statementHtml(page: Page, node: GraphNode): string | undefined {
  const statement = textFields(node).find(isStatement);
  return statement && fieldHtml(page, node, statement);
}
