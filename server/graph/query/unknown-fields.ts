import { didYouMean } from '../../model/suggest.js';
import type { Graph } from '../types.js';

/** A misspelt field matches nothing, or with `!=` everything, and neither looks like a mistake. */
export function unknownFields({ documents }: Graph, query: string): string[] {
  const known = new Set(
    documents.flatMap(({ grammar }) => grammar.elements.flatMap(({ fields }) => fields.map(({ name }) => name))),
  );
  return [...query.matchAll(/\bnode\s*\[\s*"([^"]*)"/g)].flatMap(([, name = '']) =>
    known.has(name) ? [] : `no grammar has the field ${name}. ${didYouMean(name, known) ?? ''}`.trim(),
  );
}
