import type { Field } from '../model/document.js';
import { type Element, type FieldRule, splitList } from '../model/grammar.js';
import type { GraphNode } from './types.js';

function indexOf(element: Element | undefined, name: string): number {
  const rules = element?.fields ?? [];
  for (let index = 0; index < rules.length; index++) if (rules[index]?.name === name) return index;
  return -1;
}

export const ruleFor = (element: Element | undefined, name: string): FieldRule | undefined =>
  element?.fields[indexOf(element, name)];

/** `A,B ` and `A, B` are the same list. */
export function tidyValue<T extends Pick<Field, 'name' | 'value' | 'multiline'>>(
  element: Element | undefined,
  field: T,
): T {
  if (field.multiline) return field;
  const type = ruleFor(element, field.name)?.type ?? 'String';
  const isList = type === 'MultipleChoice' || type === 'Tag' || (type === 'String' && field.name === 'TAGS');
  if (type === 'String' && !isList) return field;
  const value = isList && !field.value.includes('"') ? splitList(field.value).join(', ') : field.value.trim();
  return value === field.value || value === '' ? field : { ...field, value };
}

/** A field's place in its element. A MID comes first even if undeclared, and other undeclared fields last. */
export function rankOf(element: Element | undefined, name: string): number {
  const index = indexOf(element, name);
  return index >= 0 ? index : name === 'MID' ? -1 : Number.MAX_SAFE_INTEGER;
}

function isTidy(element: Element | undefined, fields: readonly Field[]): boolean {
  let last = -1;
  for (const field of fields) {
    const rank = rankOf(element, field.name);
    if (rank < last || tidyValue(element, field) !== field) return false;
    last = rank;
  }
  return true;
}

/** Gives a node these fields, in grammar order, with the ID and title that they hold. It may keep the list itself. */
export function setFields(node: GraphNode, fields: Field[]): void {
  const { element } = node;
  node.fields = isTidy(element, fields)
    ? fields
    : fields
        .map((field) => tidyValue(element, field))
        .sort((a, b) => rankOf(element, a.name) - rankOf(element, b.name));
  node.uid = node.mid = node.title = undefined;
  for (const { name, value } of node.fields) {
    if (name === 'UID') node.uid = value.trim();
    else if (name === 'MID') node.mid = value.trim();
    else if (name === 'TITLE') node.title = value.trim();
  }
}
