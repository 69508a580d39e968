import { type Field, fieldValue } from '../model/document.js';
import { type Element, splitList } from '../model/grammar.js';
import type { GraphNode } from './types.js';

/** `A,B ` and `A, B` are the same list. */
export function tidyValue<T extends Pick<Field, 'name' | 'value' | 'multiline'>>(
  element: Element | undefined,
  field: T,
): T {
  const type = element?.fields.find((rule) => rule.name === field.name)?.type ?? 'String';
  const isList = type === 'MultipleChoice' || type === 'Tag' || (type === 'String' && field.name === 'TAGS');
  if (field.multiline || (type === 'String' && !isList)) return field;
  const value = isList && !field.value.includes('"') ? splitList(field.value).join(', ') : field.value.trim();
  return value === field.value || value === '' ? field : { ...field, value };
}

/** A field's place in its element. A MID comes first even if undeclared, and other undeclared fields last. */
export function rankOf(element: Element | undefined, name: string): number {
  const index = element?.fields.findIndex((rule) => rule.name === name) ?? -1;
  return index >= 0 ? index : name === 'MID' ? -1 : Number.MAX_SAFE_INTEGER;
}

/** Gives a node these fields, in grammar order, with the ID and title that they hold. */
export function setFields(node: GraphNode, fields: readonly Field[]): void {
  const { element } = node;
  node.fields = fields
    .map((field) => tidyValue(element, field))
    .sort((a, b) => rankOf(element, a.name) - rankOf(element, b.name));
  node.uid = fieldValue(node.fields, 'UID')?.trim();
  node.mid = fieldValue(node.fields, 'MID')?.trim();
  node.title = fieldValue(node.fields, 'TITLE')?.trim();
}
