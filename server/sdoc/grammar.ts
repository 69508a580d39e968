import type { Document, Reading } from '../model/document.js';
import { type Element, type Grammar, type RelationType, splitList } from '../model/grammar.js';
import { withConflicts } from './conflicts.js';
import { Cursor } from './cursor.js';
import { readField, skipStray } from './fields.js';
import {
  addElement,
  addFieldRule,
  addRelationRule,
  checkElements,
  reportGrammar,
  setProperties,
} from './grammar-rules.js';
import { oneOf, type Property, readProperties, reportUnknownKey, spanOver, splitItems } from './properties.js';
import { continuesBlock, parseTag, takeTag } from './tags.js';

const LISTS = ['PROPERTIES', 'FIELDS', 'RELATIONS'];

/** What the 2023 field type `Reference(…)` allows. */
const REFERENCES = { ParentReqReference: 'Parent', ChildReqReference: 'Child', FileReference: 'File' } as const;

type GrammarParts = Pick<Document, 'grammar' | 'grammarImport'> & { legacy: boolean };

function addReferences(cursor: Cursor, element: Element, type: Property): void {
  const names = Object.keys(REFERENCES) as (keyof typeof REFERENCES)[];
  for (const value of splitList(type.value.slice('Reference('.length, -1))) {
    const name = oneOf(cursor, { ...type, value }, names);
    if (name) element.relations.push({ type: REFERENCES[name] satisfies RelationType, span: type.span });
  }
}

/** Fills an element from the properties below its TAG, and says whether it uses the 2023 syntax. */
function fillElement(cursor: Cursor, element: Element, properties: Property[]): boolean {
  const lists = new Map(LISTS.map((name) => [name, [] as Property[]]));
  let list: Property[] | undefined;
  for (const property of properties) {
    if (property.value === '' && lists.has(property.name)) list = lists.get(property.name);
    else if (list) list.push(property);
    else reportUnknownKey(cursor, property, 'an element', LISTS);
  }
  const items = (name: string, key: string) =>
    splitItems(lists.get(name) ?? []).flatMap(([first, ...rest]) => {
      const span = spanOver(first.span, (rest.at(-1) ?? first).span);
      if (first.name === key && first.value) return [{ first, rest, span }];
      reportGrammar(cursor, first.span, `each item under ${name} starts with "- ${key}: …"`);
      return [];
    });
  let legacy = false;
  setProperties(cursor, element, lists.get('PROPERTIES') ?? []);
  for (const { first, rest, span } of items('FIELDS', 'TITLE')) {
    const reference = rest.find(({ name, value }) => name === 'TYPE' && /^Reference\(.*\)$/.test(value));
    if (reference) addReferences(cursor, element, reference);
    else addFieldRule(cursor, element, first.value, rest, span);
    legacy ||= reference !== undefined;
  }
  for (const { first, rest, span } of items('RELATIONS', 'TYPE')) addRelationRule(cursor, element, first, rest, span);
  return legacy;
}

function readElements(cursor: Cursor, elements: Element[]): boolean {
  const groups: [Property, ...Property[]][] = [];
  for (const property of readProperties(cursor)) {
    if (property.name === 'TAG') groups.push([property]);
    else if (!groups.at(-1)?.push(property)) reportGrammar(cursor, property.span, 'an element starts with "- TAG: …"');
  }
  const legacy = groups.map(([tag, ...rest]) => {
    const element = addElement(cursor, elements, tag.value, spanOver(tag.span, (rest.at(-1) ?? tag).span));
    return fillElement(cursor, element, rest);
  });
  return legacy.includes(true);
}

/** Reads what follows the `[GRAMMAR]` tag, which the cursor has just passed. */
export function readGrammarBlock(cursor: Cursor): GrammarParts {
  const open = cursor.index - 1;
  const parts: GrammarParts = { legacy: false };
  const elements: Element[] = [];
  while (continuesBlock(cursor)) {
    if (cursor.line === 'ELEMENTS:') {
      cursor.index++;
      parts.legacy = readElements(cursor, elements) || parts.legacy;
      continue;
    }
    const field = readField(cursor, true);
    if (field?.name === 'IMPORT_FROM_FILE') parts.grammarImport = field;
    else if (field) reportUnknownKey(cursor, field, '[GRAMMAR]', ['ELEMENTS', 'IMPORT_FROM_FILE']);
  }
  const span = cursor.lineSpan(open, cursor.index);
  if (!parts.grammarImport) {
    checkElements(cursor, elements, span);
    parts.grammar = { path: cursor.path, elements, span };
  } else if (elements.length) {
    reportGrammar(cursor, parts.grammarImport.span, 'a grammar is either imported or declared here, not both');
  }
  return parts;
}

export function readSgra(path: string, text: string): Reading<Grammar> {
  const cursor = new Cursor(path, text);
  cursor.index = cursor.nextFilled();
  const tag = parseTag(cursor.line);
  let value: Grammar | undefined;
  if (tag?.name === 'GRAMMAR') {
    takeTag(cursor, tag);
    const { grammar, grammarImport } = readGrammarBlock(cursor);
    if (grammarImport) reportGrammar(cursor, grammarImport.span, "a grammar file can't import another");
    value = grammar;
    cursor.index = cursor.nextFilled();
    if (!cursor.done) skipStray(cursor);
  } else {
    cursor.syntax(cursor.index, 'a grammar file starts with [GRAMMAR]');
  }
  return { value, diagnostics: withConflicts(cursor) };
}
