import { type Diagnostic, info, warning } from '../../model/diagnostic.js';
import type { Element } from '../../model/grammar.js';
import type { Markup } from '../../model/markup.js';
import { startOf } from '../../model/span.js';
import type { Pair } from '../../sdoc/write/render.js';
import { allowField, arrangeFields, stringField } from '../import/grammar.js';
import { slug, stemOf } from '../import/names.js';
import { type Content, isOneLine, lineValue, needsHtml, toValue } from '../import/text.js';
import { type IncomingDocument, type IncomingNode, incomingValue, ownNodes } from '../import/types.js';
import { contentOf } from './content.js';
import { findDefinition, Mapping, nameMetadata, REPEAT, ruleFor, type Shape, SOURCE_KEY } from './mapping.js';
import { type Hierarchy, longName, type Reqif, type Specification, type SpecObject, valueFor } from './model.js';

/** The MID of the document for the objects that are in no specification. */
export const UNPLACED = 'unplaced-';

export interface ForeignContext {
  /** The file as messages name it, and as the documents do. */
  name: string;
  source: string;
  /** Where the attachments are, with a slash at the end. */
  folder: string;
  markup: Markup | undefined;
  /** The node for each object so far. */
  nodes: Map<SpecObject, IncomingNode>;
  pathFor(title: string): string;
  notes: Diagnostic[];
}

export function titleOf(specification: Specification): string {
  const name = findDefinition(specification.type, 'ReqIF.Name');
  return lineValue(longName(specification) || (name ? contentOf(valueFor(specification, name)).text : ''));
}

function metadataOf(specification: Specification): Pair[] {
  return [...nameMetadata(specification.type)]
    .map(([definition, key]): Pair => [key, lineValue(contentOf(valueFor(specification, definition)).text)])
    .filter(([, value]) => value);
}

/** One element a tag, with every attribute of the types that the tag stands for. */
function elementsFor(shapes: Set<Shape>, nodes: IncomingNode[]): Element[] {
  const elements = new Map<string, Element>();
  const filled = new Map<string, boolean>();
  for (const { type, fields } of nodes) {
    for (const [name, value] of fields)
      filled.set(`${type} ${name}`, filled.get(`${type} ${name}`) || value.endsWith('\n'));
  }
  for (const { tag, fields } of shapes) {
    const element = elements.get(tag) ?? {
      tag,
      composite: tag === 'SECTION',
      fields: [stringField('MID')],
      relations: [],
    };
    elements.set(tag, element);
    for (const [definition, name] of fields) {
      allowField(element, ruleFor(name, definition));
      if (definition.datatype.kind === 'XHTML' && !filled.has(`${tag} ${name}`)) filled.set(`${tag} ${name}`, true);
    }
  }
  for (const element of elements.values()) {
    if (element.tag !== 'SECTION' && element.tag !== 'TEXT') element.relations.push({ type: 'Parent' });
    arrangeFields(element, (name) => filled.get(`${element.tag} ${name}`) ?? false);
  }
  return [...elements.values()];
}

/** The documents for another tool's specifications, and one for the objects outside them. */
export function foreignDocuments(
  reqif: Reqif,
  specifications: Specification[],
  context: ForeignContext,
): IncomingDocument[] {
  const { nodes, notes, folder } = context;
  const mapping = new Mapping(reqif);
  const contents = new Map<IncomingNode, [string, Content][]>();
  const shapes = new Map<IncomingNode, Shape>();
  const nodeFor = (object: SpecObject): IncomingNode => {
    const shape = mapping.shapeOf(object);
    const node: IncomingNode = {
      type: shape.tag,
      fields: [['MID', lineValue(object.id)]],
      relations: [],
      nodes: [],
      at: object.at,
    };
    const own: [string, Content][] = [];
    for (const [definition, name] of shape.fields) own.push([name, contentOf(valueFor(object, definition), folder)]);
    contents.set(node, own);
    shapes.set(node, shape);
    nodes.set(object, node);
    return node;
  };
  const place = ({ id, at, object, children }: Hierarchy): IncomingNode => {
    const repeated = nodes.has(object);
    const node: IncomingNode = repeated ? { type: REPEAT, fields: [], relations: [], nodes: [], at } : nodeFor(object);
    if (repeated) {
      node.fields.push(['MID', lineValue(id)], ['STATEMENT', `[LINK: ${lineValue(object.id)}]`]);
      notes.push(info('import-link', at, `the object ${object.id} has a second place here, which links to its first`));
    }
    node.nodes = children.map(place);
    return node;
  };
  const parts = specifications.map((specification) => ({
    mid: lineValue(specification.id),
    title: titleOf(specification) || lineValue(reqif.header.get('TITLE') || stemOf(context.name)),
    metadata: metadataOf(specification),
    top: specification.children.map(place),
  }));
  const unplaced = reqif.objects.filter((object) => !nodes.has(object));
  if (unplaced[0]) {
    const title = parts.length || nodes.size ? 'Objects outside any specification' : lineValue(stemOf(context.name));
    parts.push({ mid: UNPLACED + lineValue(unplaced[0].id), title, metadata: [], top: unplaced.map(nodeFor) });
  }

  const some = (test: (name: string, content: Content) => boolean) =>
    [...contents].filter(([, own]) => own.some(([name, content]) => test(name, content)));
  const markup = context.markup ?? (some(needsHtml).length ? 'HTML' : 'Text');
  const flattened = markup === 'HTML' ? 0 : some((name, { html }) => html !== undefined && !isOneLine(name)).length;
  if (flattened) {
    const message = `with the markup ${markup}, the XHTML of ${flattened} objects is imported as text without its formatting`;
    notes.push(warning('import-left-out', startOf(context.name), message, { fix: 'Import with the markup HTML.' }));
  }
  for (const [node, own] of contents) {
    for (const [name, content] of own) {
      const value = toValue(name, content, { markup, block: name === 'STATEMENT' });
      if (value) node.fields.push([name, value]);
    }
  }
  return parts.map(({ mid, title, metadata, top }) => {
    const own = ownNodes(top);
    return {
      path: context.pathFor(slug(title)),
      header: new Map(Object.entries({ MID: mid, TITLE: title || 'Imported' })),
      options: new Map(),
      metadata: [...metadata, [SOURCE_KEY, context.source]],
      markup,
      elements: elementsFor(new Set(own.flatMap((node) => shapes.get(node) ?? [])), own),
      nodes: top,
    };
  });
}

/** DOORS numbers each module from 1. A document whose IDs others have too gets its prefix, or its name, before each. */
export function separateUids(
  documents: IncomingDocument[],
  known: ReadonlyMap<string, unknown>,
  notes: Diagnostic[],
): void {
  const taken = new Set(known.keys());
  for (const { nodes, metadata, path } of documents) {
    const own = ownNodes(nodes);
    const pairs = own.flatMap(({ fields }) => fields.filter(([name]) => name === 'UID'));
    const clash = own.find((node) => taken.has(incomingValue(node, 'UID') ?? ''));
    if (clash) {
      const given = metadata.find(([key]) => key === 'PREFIX')?.[1];
      const prefix = given && !pairs.some(([, uid]) => taken.has(given + uid)) ? given : `${stemOf(path)}-`;
      const message = `another document has the ID ${incomingValue(clash, 'UID')} too, so the UIDs in ${path} start with ${prefix}`;
      notes.push(info('import-renamed', clash.at, message));
      for (const pair of pairs) pair[1] = prefix + pair[1];
    }
    for (const [, uid] of pairs) taken.add(uid);
  }
}
