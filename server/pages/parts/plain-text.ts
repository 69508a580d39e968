import type { GraphNode } from '../../graph/types.js';
import { decodeEntities } from '../../markup/html/tokens.js';
import type { Field } from '../../model/document.js';
import { CONTENT_FIELDS, isTextField } from '../../model/grammar.js';
import { fieldsInView } from './in-view.js';

/** A field that its grammar doesn't know is still shown, as text if it looks like some. */
export const holdsText = (node: GraphNode, field: Field): boolean =>
  CONTENT_FIELDS.includes(field.name) ||
  (node.element?.fields.some(({ name }) => name === field.name)
    ? isTextField(node.element, field.name)
    : field.multiline);

/** A node's running text on one line, without the commonest markup, for excerpts and previews. */
export function plainText(node: GraphNode): string {
  const { markup } = node.document;
  const text = fieldsInView(node)
    .filter((field) => holdsText(node, field))
    .map(({ value }) => value)
    .join('\n')
    .replace(/\[LINK: ([^\]\n]{1,200})\]/g, '$1')
    .replace(/\[ANCHOR: [^\]\n]{1,200}\]/g, '');
  const bare =
    markup === 'HTML'
      ? decodeEntities(text.replace(/<\/?[a-z][^<>]*>/gi, ' '))
      : markup === 'Text'
        ? text
        : text.replace(/^ *(?:\.\. [\w-]+::|:[\w-]+:(?= |$)|```\w*)|\*\*|`+_{0,2}/gm, '');
  return bare.replace(/\s+/g, ' ').trim();
}
