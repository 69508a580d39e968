import { inspectMarkup } from '../markup/index.js';
import { type Diagnostic, warning } from '../model/diagnostic.js';
import { type Document, type Field, fieldValue, flattenEntries } from '../model/document.js';
import type { Markup } from '../model/markup.js';
import type { Location } from '../model/span.js';

/** Notes on a field the links, anchors and images in its text, and reports its faulty markup. */
export function inspectField(field: Field, locateLine: (line: number) => Location, node?: string): Diagnostic[] {
  if (!field.markup && !field.value.includes('[')) return [];
  const { marks, faults } = inspectMarkup(field.markup ?? 'Text', field.value);
  if (marks.length) field.marks = marks;
  return faults.map(({ line, message }) => warning('markup', locateLine(line), message, { node }));
}

/** Inspects every field of a document. Multi-line fields are in `markup`, and others are plain unless marked already. */
export function inspectDocument(document: Document, markup: Markup): Diagnostic[] {
  const inspect = (fields: Field[]) => {
    const id = fieldValue(fields, 'UID') ?? fieldValue(fields, 'MID');
    return fields.flatMap((field) => {
      if (field.multiline && markup !== 'Text') field.markup = markup;
      return inspectField(field, (line) => ({ path: document.path, line: field.valueSpan.line + line, column: 1 }), id);
    });
  };
  const nodes = flattenEntries(document.entries).filter((entry) => entry.kind === 'node');
  return [document.metadata, ...nodes.map((node) => node.fields)].flatMap(inspect);
}
