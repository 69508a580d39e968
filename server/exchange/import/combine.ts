import { type Diagnostic, warning } from '../../model/diagnostic.js';
import type { Element } from '../../model/grammar.js';
import { startOf } from '../../model/span.js';
import type { Pair } from '../../sdoc/write/render.js';
import { allowField, copyElement, elementIn } from './grammar.js';
import { stemOf } from './names.js';
import { lineValue } from './text.js';
import type { IncomingDocument, IncomingNode } from './types.js';

/** Makes one document of several, with a section for each. */
export function combine(documents: IncomingDocument[], name: string, notes: Diagnostic[]): IncomingDocument {
  const [first] = documents as [IncomingDocument];
  if (documents.length === 1) return first;
  const at = startOf(name);
  const fieldsOf = ({ header }: IncomingDocument): Pair[] =>
    [...header].filter(([key]) => ['MID', 'UID', 'PREFIX', 'TITLE'].includes(key));
  const included = new Set<IncomingDocument>();
  const absorb = (node: IncomingNode): void => {
    if (node.includes) {
      included.add(node.includes);
      node.fields = fieldsOf(node.includes);
      delete node.includes;
    }
    node.nodes.forEach(absorb);
  };
  const elements: Element[] = [];
  for (const document of documents) {
    document.nodes.forEach(absorb);
    for (const element of document.elements) {
      if (!elements.some(({ tag }) => tag === element.tag)) elements.push(copyElement(element));
      for (const rule of element.fields) allowField(elementIn(elements, element.tag), rule);
    }
  }
  const shared = (pair: Pair) => documents.every(({ metadata }) => metadata.some((own) => own.join() === pair.join()));
  for (const { header, markup, metadata } of documents) {
    const lost = [
      ...['VERSION', 'DATE', 'CLASSIFICATION'].filter((key) => header.has(key)),
      ...metadata.filter((pair) => !shared(pair)).map(([key]) => key),
      ...(markup === first.markup ? [] : [`the markup ${markup}`]),
    ];
    const message = `"${header.get('TITLE')}" is now a section, which has no place for ${lost.join(', ')}`;
    if (lost.length) notes.push(warning('import-left-out', at, message, { fix: 'Import into a folder.' }));
  }
  const byMid = documents.some(({ options }) => options.get('RELATION_FIELD') === 'MID');
  return {
    path: first.path,
    header: new Map([['TITLE', lineValue(stemOf(name)) || 'Imported']]),
    options: new Map(byMid ? [['RELATION_FIELD', 'MID']] : []),
    metadata: first.metadata.filter(shared),
    markup: first.markup,
    elements,
    nodes: documents
      .filter((document) => !included.has(document))
      .map((document) => ({ type: 'SECTION', fields: fieldsOf(document), relations: [], nodes: document.nodes, at })),
  };
}
