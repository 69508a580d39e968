import { compareText } from '../../model/diagnostic.js';
import type { FieldRule, RelationRule } from '../../model/grammar.js';
import { titledField } from '../import/grammar.js';
import { fieldNameFor, fieldNames, OTHER_LINKS, tagFor, tagNames } from '../import/names.js';
import { lineValue } from '../import/text.js';
import { choiceName, contentOf, isMultiple } from './content.js';
import { type Definition, longName, type Reqif, type SpecObject, type SpecType, valueFor } from './model.js';

// How another tool's types and attributes are named in SDoc. Export works the names out again from the kept file, so
// the same file must always give the same names.

/** The key in a document's METADATA that names the file that it was imported from. */
export const SOURCE_KEY = 'REQIF_SOURCE';
/** The type of a node that stands for a second place of an object. */
export const REPEAT = 'REFERENCE';

export const CHAPTER = 'ReqIF.ChapterName';

/** The attributes that each of SDoc's own fields may come from, the best first. */
const CUSTOMARY = {
  UID: ['ReqIF.ForeignID', 'UID', 'ID', 'Identifier', 'Requirement ID', 'Object Identifier'],
  TITLE: ['ReqIF.Name', 'Title', 'Name', 'Object Heading'],
  STATEMENT: ['ReqIF.Text', 'Statement', 'Text', 'Object Text', 'Description', 'ReqIF.Description'],
};

export function findDefinition({ definitions }: SpecType, ...names: string[]): Definition | undefined {
  const named = (name: string) => definitions.find((each) => longName(each).toLowerCase() === name.toLowerCase());
  return names.map(named).find((each) => each && each.datatype.kind !== 'ENUMERATION');
}

const titleOf = (definition: Definition): string => longName(definition).replace(/^ReqIF\./i, '');

/** Such as "Created by" for ReqIF.ForeignCreatedBy. */
const labelOf = (definition: Definition): string =>
  longName(definition).replace(/^ReqIF\.(?:Foreign)?(.+)/i, (_, name) =>
    name.replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (capital: string) => ` ${capital.toLowerCase()}`),
  );

export function ruleFor(name: string, definition: Definition): FieldRule {
  const rule = titledField(name, Object.hasOwn(CUSTOMARY, name) ? '' : lineValue(labelOf(definition)));
  const choices = [...new Set(definition.datatype.values.map(choiceName))];
  return choices.length ? { ...rule, type: isMultiple(definition) ? 'MultipleChoice' : 'SingleChoice', choices } : rule;
}

/** The field for each attribute of a type. A heading takes its title from the chapter name. */
export function nameFields(type: SpecType, heading: boolean): Map<Definition, string> {
  const chapter = findDefinition(type, CHAPTER);
  const texts = type.definitions.filter((each) => each.datatype.kind === 'XHTML');
  const own = new Map<Definition | undefined, string>([
    [
      texts.length === 1 && texts[0] !== chapter && !findDefinition(type, ...CUSTOMARY.STATEMENT)
        ? texts[0]
        : undefined,
      'STATEMENT',
    ],
    ...Object.entries(CUSTOMARY).map(([field, names]): [Definition | undefined, string] => [
      field === 'TITLE' && heading && chapter ? chapter : findDefinition(type, ...names),
      field,
    ]),
  ]);
  const names = fieldNames('MID', OTHER_LINKS, ...Object.keys(CUSTOMARY));
  const others = type.definitions.filter((each) => own.has(each) || each !== chapter);
  return new Map(others.map((each) => [each, own.get(each) ?? names.take(fieldNameFor(titleOf(each)))]));
}

/** The keys in METADATA for the attributes of a specification. */
export function nameMetadata({ definitions }: SpecType): Map<Definition, string> {
  const names = fieldNames(SOURCE_KEY);
  return new Map(definitions.map((each) => [each, names.take(fieldNameFor(titleOf(each)))]));
}

/** A relation leads from the child to the parent, with its type's name as the role. */
export function relationFor(type: SpecType): RelationRule {
  const name = lineValue(longName(type));
  if (name === 'Parent' || name === 'Child') return { type: name };
  return name ? { type: 'Parent', role: name } : { type: 'Parent' };
}

export interface Shape {
  tag: string;
  fields: Map<Definition, string>;
}

export class Mapping {
  readonly #shapes = new Map<SpecType, { chapter: Definition | undefined; heading: Shape; other: Shape }>();

  constructor({ types, objects }: Reqif) {
    const used = new Set(objects.map(({ type }) => type));
    const tags = tagNames(REPEAT);
    const byName = new Map<string, string>();
    const ordered = types
      .filter(({ tag }) => tag === 'SPEC-OBJECT-TYPE')
      .sort((a, b) => Number(used.has(b)) - Number(used.has(a)) || compareText(a.id, b.id));
    for (const type of ordered) {
      const key = longName(type) || type.id;
      const tag = byName.get(key) ?? tags.take(tagFor(longName(type)));
      byName.set(key, tag);
      const heading = { tag: 'SECTION', fields: nameFields(type, true) };
      const other = tag === 'SECTION' ? heading : { tag, fields: nameFields(type, false) };
      this.#shapes.set(type, { chapter: findDefinition(type, CHAPTER), heading, other });
    }
  }

  /** An object with a chapter name is a section, whatever its type. */
  shapeOf(object: SpecObject): Shape {
    const { chapter, heading, other } = this.#shapes.get(object.type) as {
      chapter?: Definition;
      heading: Shape;
      other: Shape;
    };
    return chapter && contentOf(valueFor(object, chapter)).text ? heading : other;
  }
}
