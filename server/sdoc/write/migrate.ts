import { type Document, type Field, flattenEntries, type Node } from '../../model/document.js';
import { DEFAULT_SECTION } from '../../model/grammar.js';
import type { Replacement } from '../../model/span.js';
import { RENAMED } from '../header.js';
import { renderField } from './render.js';

const TAGS = /^\[(\/?(?:SECTION|COMPOSITE_REQUIREMENT))\]/;

function renamed(text: string, { name, span }: Field): Replacement[] {
  const [, indent = '', written = ''] = /^(\s*)(\w+)/.exec(text.slice(span.start, span.end)) ?? [];
  const start = span.start + indent.length;
  return RENAMED.has(written) ? [{ start, end: start + written.length, text: name }] : [];
}

function doubled(text: string, start: number): Replacement[] {
  const match = TAGS.exec(text.slice(start, start + 30));
  return match ? [{ start, end: start + match[0].length, text: `[${match[0]}]` }] : [];
}

function migrateSection(text: string, { fields }: Node): Replacement[] {
  const rank = ({ name }: Field) => DEFAULT_SECTION.fields.findIndex((rule) => rule.name === name);
  const sorted = fields.toSorted((a, b) => rank(a) - rank(b));
  return fields.flatMap((field, index) => {
    const wanted = sorted[index] as Field;
    return wanted === field
      ? renamed(text, field)
      : [{ ...field.span, text: renderField([wanted.name, wanted.value]) }];
  });
}

function migrateRelations(text: string, { relationsSpan, headEnd }: Node): Replacement[] {
  if (!relationsSpan) return [];
  const { start, end } = relationsSpan;
  const list = text.slice(start, end).replace(/^REFS:/, 'RELATIONS:');
  if (end < headEnd)
    return [
      { start, end, text: '' },
      { start: headEnd, end: headEnd, text: list },
    ];
  return text.startsWith('REFS', start) ? [{ start, end: start + 4, text: 'RELATIONS' }] : [];
}

function migrateNode(text: string, node: Node): Replacement[] {
  const [statement] = node.fields;
  if (node.legacy && node.type === 'TEXT' && statement) {
    // Unlike FREETEXT, a field may not be empty.
    const value = statement.value.trim() ? statement.value : '';
    return [{ ...node.span, text: value && `[TEXT]\n${renderField(['STATEMENT', value])}` }];
  }
  const closing = text.lastIndexOf('\n', node.span.end - 2) + 1;
  return [
    ...(node.legacy ? [...doubled(text, node.span.start), ...doubled(text, closing)] : []),
    ...(node.type !== 'SECTION'
      ? []
      : node.legacy
        ? migrateSection(text, node)
        : node.fields.flatMap((field) => renamed(text, field))),
    ...migrateRelations(text, node),
  ];
}

/** Rewrites the tags and keys of a formatted file from the 2023 syntax to today's. Grammars and fragments are left. */
export const migrateDocument = (text: string, document: Document): Replacement[] => [
  ...[...document.header, ...document.options].flatMap((field) => renamed(text, field)),
  ...flattenEntries(document.entries).flatMap((entry) => (entry.kind === 'node' ? migrateNode(text, entry) : [])),
];
