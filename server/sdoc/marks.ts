import { inspectMarkup, isUneventful } from '../markup/index.js';
import { type Diagnostic, warning } from '../model/diagnostic.js';
import { type Document, type Field, fieldValue, flattenEntries } from '../model/document.js';
import type { Markup } from '../model/markup.js';
import type { Location } from '../model/span.js';

/** Notes on a field the links, anchors and images in its text, and reports its faulty markup. */
export function inspectField(field: Field, locateLine: (line: number) => Location, node?: string): Diagnostic[] {
  if (isUneventful(field.markup ?? 'Text', field.value)) return [];
  const { marks, faults } = inspectMarkup(field.markup ?? 'Text', field.value);
  if (marks.length) field.marks = marks;
  return faults.map(({ line, message }) => warning('markup', locateLine(line), message, { node }));
}

/** Inspects every field of a document. Multi-line fields are in `markup`, and others are plain unless marked already. */
export function inspectDocument(document: Document, markup: Markup): Diagnostic[] {
  const found: Diagnostic[] = [];
  const inspect = (fields: Field[]) => {
    for (const field of fields) {
      if (field.multiline && markup !== 'Text') field.markup = markup;
      if (isUneventful(field.markup ?? 'Text', field.value)) continue;
      const locateLine = (line: number) => ({ path: document.path, line: field.valueSpan.line + line, column: 1 });
      for (const fault of inspectField(field, locateLine, fieldValue(fields, 'UID') ?? fieldValue(fields, 'MID')))
        found.push(fault);
    }
  };
  inspect(document.metadata);
  for (const entry of flattenEntries(document.entries)) if (entry.kind === 'node') inspect(entry.fields);
  return found;
}
