import type { GraphDocument } from '../../graph/types.js';
import { DEFAULT_GRAMMAR, type Element, type FieldRule, type RelationRule } from '../../model/grammar.js';
import { type Pair, renderMeta, renderType } from '../../sdoc/write/render.js';
import type { NodeRecord } from './records.js';

const sameRelation = (a: RelationRule, b: Pick<RelationRule, 'type' | 'role'>): boolean =>
  a.type === b.type && a.role === b.role;

function merge(element: Element, other: Element): void {
  element.composite ||= other.composite;
  for (const rule of other.fields) {
    const own = element.fields.find(({ name }) => name === rule.name);
    if (!own) element.fields.push({ ...rule });
    else if (renderType(own) !== renderType(rule)) Object.assign(own, { type: 'String', choices: undefined });
  }
  for (const rule of other.relations) {
    if (!element.relations.some((own) => sameRelation(own, rule))) element.relations.push(rule);
  }
}

/**
 * The grammar that a document's nodes keep to once they are in one Markdown file, or nothing if the default will do.
 * It is the document's own, widened for what included documents and source comments bring.
 */
export function grammarFor(document: GraphDocument, records: readonly NodeRecord[]): Element[] | undefined {
  const elements = new Map(document.grammar.elements.map((element) => [element.tag, structuredClone(element)]));
  const merged = new Set<Element | undefined>(document.grammar.elements);
  for (const { node, title, meta, content } of records) {
    const element = elements.get(node.type) ?? {
      ...node.element,
      tag: node.type,
      composite: false,
      fields: [],
      relations: [],
    };
    elements.set(node.type, element);
    if (node.element && !merged.has(node.element)) merge(element, node.element);
    merged.add(node.element);
    element.composite ||= node.nodes.length > 0;
    const names = new Set([...(title ? ['TITLE'] : []), ...[...meta, ...content].map(([name]) => name)]);
    for (const rule of element.fields) rule.required &&= names.delete(rule.name);
    for (const name of names) {
      if (!element.fields.some((rule) => rule.name === name))
        element.fields.push({ name, type: 'String', required: false });
    }
    for (const { type, role } of node.relations) {
      if (!element.relations.some((rule) => sameRelation(rule, { type, role }))) element.relations.push({ type, role });
    }
  }
  const result = [...elements.values()];
  return grammarMarkdown('', result) === grammarMarkdown('', DEFAULT_GRAMMAR.elements) ? undefined : result;
}

const properties = (values: Record<string, string | false | undefined>): string =>
  renderMeta(Object.entries(values).filter((pair): pair is Pair => !!pair[1]));

const fieldBlocks = (rule: FieldRule): string[] => [
  `### Field: ${rule.name}`,
  properties({ 'Human title': rule.humanTitle, Type: renderType(rule), Required: rule.required ? 'True' : 'False' }),
];

export function grammarMarkdown(title: string, elements: readonly Element[]): string {
  const blocks = elements.flatMap(({ tag, composite, prefix, viewStyle, fields, relations }) => [
    `## Element: ${tag}`,
    properties({ Composite: composite && 'True', Prefix: prefix, 'View style': viewStyle }),
    ...fields.flatMap(fieldBlocks),
    relations.length > 0 ? '### Relations' : '',
    ...relations.flatMap(({ type, role, reverseRole }) => [
      `#### Relation: ${type}`,
      properties({ Role: role, 'Reverse role': reverseRole }),
    ]),
  ]);
  return `${[`# Grammar of ${title}`, ...blocks].filter(Boolean).join('\n\n')}\n`;
}
