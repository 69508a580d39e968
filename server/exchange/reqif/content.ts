import { ALLOWED_ATTRIBUTES, ALLOWED_TAGS, DROPPED_TAGS } from '../../markup/html/allowed.js';
import { BLOCKS, escapeText, foldLayout, type Tagged, treeToText, VOID, words } from '../import/html.js';
import { type Content, choiceFor, joinChoices, tidy } from '../import/text.js';
import { imageType, isLocal, keptName, toAddress } from './attachments.js';
import { type Definition, type EnumValue, longName, type Value } from './model.js';
import { elementsOf, writeAttributes } from './xml.js';

/** With no attributes, these say nothing that lines of text can't. */
const PLAIN = words('div p br span');
const KEPT_EVERYWHERE = words('class title style');
/** Pages apply no inline style, and these styles can change what a text means. */
const STYLE_TAGS: [RegExp, string][] = [
  [/text-decoration\s*:[^;]*line-through/i, 's'],
  [/text-decoration\s*:[^;]*underline/i, 'u'],
  [/font-weight\s*:\s*(?:bold|[6-9]00)/i, 'b'],
  [/font-style\s*:\s*italic/i, 'i'],
];

type Child = Tagged | string;
const make = (name: string, attributes: Tagged['attributes'], children: Child[] = []): Tagged => ({
  name,
  attributes,
  children,
});

/** An image, or else a link to the file around what stands in for it. */
function fromObject({ attributes }: Tagged, fallback: Child[], folder: string): Child[] {
  const { data, width, height } = attributes;
  if (!data) return fallback;
  const name = keptName(attributes);
  const address = isLocal(data) ? toAddress(folder + name) : data;
  const label = treeToText(make('div', {}, fallback));
  if (imageType(name) || data.startsWith('data:image/')) {
    const alt = elementsOf({ children: fallback }).length ? undefined : label || undefined;
    return [make('img', { src: address, alt, width, height })];
  }
  return [make('a', { href: address }, label ? fallback : [name])];
}

/** XHTML as the HTML that pages show. `folder` leads from the document to the attachments. */
function toHtmlTree(child: Child, folder: string): Child[] {
  if (typeof child === 'string') return [child];
  const name = child.name === 'acronym' ? 'abbr' : child.name.toLowerCase();
  if (DROPPED_TAGS.has(name)) return [];
  let children = child.children.flatMap((inner) => toHtmlTree(inner, folder));
  if (name === 'object') return fromObject(child, children, folder);
  if (name === 'img') return [make(name, { src: child.attributes.src, alt: child.attributes.alt })];
  if (!ALLOWED_TAGS.has(name)) return children;
  const attributes: Tagged['attributes'] = {};
  for (const key in child.attributes) {
    const value = child.attributes[key];
    if (value && (KEPT_EVERYWHERE.has(key) || ALLOWED_ATTRIBUTES[name]?.includes(key))) attributes[key] = value;
  }
  for (const [style, tag] of attributes.style && PLAIN.has(name) ? STYLE_TAGS : []) {
    const wrapped = children.length === 1 && elementsOf({ children })[0]?.name === tag;
    if (!wrapped && style.test(attributes.style ?? '')) children = [make(tag, {}, children)];
  }
  return [make(name, attributes, children)];
}

const isBare = (element: Tagged): boolean => PLAIN.has(element.name) && Object.keys(element.attributes).length === 0;
const isPlain = (child: Child): boolean =>
  typeof child === 'string' || (isBare(child) && child.children.every(isPlain));
const hasPicture = (child: Child): boolean =>
  typeof child !== 'string' && (['img', 'hr', 'table'].includes(child.name) || child.children.some(hasPicture));

function writeHtml(children: Child[], literal: boolean): string {
  let html = '';
  let afterBlock = true;
  for (const child of children) {
    if (typeof child === 'string') {
      const text: string = literal
        ? child
        : foldLayout(afterBlock ? child.replace(/^[ \t]*\n[ \t\n]*/, '') : child, ' ');
      html += escapeText(text);
      afterBlock &&= text === '';
      continue;
    }
    const { name, attributes } = child;
    const inner = VOID.has(name) ? '' : `${writeHtml(child.children, literal || name === 'pre')}</${name}>`;
    const isBlock = !literal && BLOCKS.has(name);
    html += `${isBlock && html && !afterBlock ? '\n' : ''}<${name}${writeAttributes(attributes)}>${inner}${isBlock ? '\n' : ''}`;
    afterBlock = isBlock;
  }
  return html;
}

function xhtmlContent(xhtml: Tagged, folder: string): Content {
  if (xhtml.children.every(isPlain)) return { text: treeToText(xhtml) };
  let children = xhtml.children.flatMap((child) => toHtmlTree(child, folder));
  const text = treeToText(make('div', {}, children));
  if (children.every(isPlain) || (!text && !children.some(hasPicture))) return { text };
  for (;;) {
    const [only, ...rest] = children.filter((child) => typeof child !== 'string' || child.trim());
    if (rest.length || typeof only !== 'object' || only.name !== 'div' || !isBare(only)) break;
    children = only.children;
  }
  return { text, html: tidy(writeHtml(children, false)) };
}

export const choiceName = (value: EnumValue): string => choiceFor(longName(value) || value.id);

export const isMultiple = ({ attributes }: Definition): boolean =>
  /^(?:true|1)$/i.test(attributes['MULTI-VALUED'] ?? '');

/** What a value says. `folder` leads from the document to its attachments, and ends with a slash. */
export function contentOf(value: Value | undefined, folder = ''): Content {
  if (value?.xhtml) return xhtmlContent(value.xhtml, folder);
  if (!value?.choices) return { text: tidy(value?.text ?? '') };
  const names = value.choices.map(choiceName);
  return { text: names.length === 1 && !isMultiple(value.definition) ? names.join() : joinChoices(names) };
}

/** What is left of content when a tool has laid it out anew. */
export const essence = ({ text, html }: Content): string =>
  html === undefined
    ? text.replace(/[^\n]+/g, (line) => line.trimEnd())
    : html.replace(/\s+/g, ' ').replace(/> </g, '><');
