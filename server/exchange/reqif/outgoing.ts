import { resolveFrom } from '../../files/paths.js';
import type { GraphNode } from '../../graph/types.js';
import { decodePath } from '../../markup/images.js';
import { type RenderContext, renderMarkup } from '../../markup/index.js';
import type { Field } from '../../model/document.js';
import { imageKey, type Project } from '../../project/types.js';
import { parseFragment, type Tagged } from '../import/html.js';
import { plainText } from '../import/text.js';
import { imageType, isLocal, toAddress } from './attachments.js';
import type { Origin } from './origin.js';
import { textAsXhtml, validXhtml } from './xhtml.js';
import { xmlSafe } from './xml.js';

type Child = Tagged | string;

const AS_WRITTEN: RenderContext = {
  link: (id) => ({ href: `#${id}`, title: id }),
  image: toAddress,
  equation: () => undefined,
  idPrefix: '',
  headingLevel: 3,
};

const element = (name: string, children: Child[], attributes: Tagged['attributes'] = {}): Tagged => ({
  name,
  attributes,
  children,
});

function treeOf(field: Field): Tagged {
  if (!field.markup) return textAsXhtml(xmlSafe(plainText(field)));
  const source = xmlSafe(field.value);
  return parseFragment(
    field.markup === 'HTML' ? source.trimEnd() : renderMarkup(field.markup, source, AS_WRITTEN).html,
  );
}

/** A node's field as XHTML. Each image becomes an object, whose file is noted in `images` by its path in the project. */
export function fieldsAsXhtml(
  project: Project,
  node: GraphNode,
  fields: Field[],
  origin: Origin | undefined,
  images: Set<string>,
): Tagged {
  const withObjects = (child: Child): Child => {
    if (typeof child === 'string') return child;
    const { name, attributes } = child;
    const children = child.children.map(withObjects);
    const address = name === 'img' ? attributes.src : name === 'a' ? attributes.href : undefined;
    if (!address || !isLocal(address)) return element(name, children, attributes);
    const written = decodePath(address);
    const path = project.images.get(imageKey(node.at.path, written)) ?? resolveFrom(node.at.path, written);
    const { width, height, alt = '' } = attributes;
    const attached = origin?.attachments.get(path)?.attributes;
    if (attached) return element('object', name === 'a' ? children : [alt], { ...attached, width, height });
    if (name === 'a') return element(name, children, attributes);
    if (imageType(path)) images.add(path);
    return element('object', [alt], { data: toAddress(path), type: imageType(path), width, height });
  };
  return element('THE-VALUE', [validXhtml(element('THE-VALUE', fields.map(treeOf).map(withObjects)))]);
}
