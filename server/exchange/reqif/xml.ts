import { SaxesParser } from 'saxes';
import { decode, detectEncoding, iconv } from '../../files/decode.js';
import { type Diagnostic, UserError } from '../../model/diagnostic.js';
import { MAX_NESTING } from '../../model/document.js';
import { escapeText, type Tagged } from '../import/html.js';
import { refuse } from '../import/types.js';

/** Names have no prefix, except within a tool's extension. */
export interface XmlElement extends Tagged {
  children: (XmlElement | string)[];
  line: number;
}

/** A level of a hierarchy takes two elements, and the document that is made must stay within MAX_NESTING. */
const MAX_DEPTH = 2 * MAX_NESTING - 10;

/** XML forbids these, but tools copy them from pasted text. They pass the parser as private characters. */
const CONTROL = /[^\t\n\r -\uffff]|&#(0*(?:[0-8]|1[124-9]|2\d|3[01])|x0*(?:[0-8bcef]|1[\da-f]));/gi;
const PRIVATE = 0x10ff00;
const hide = (found: string, code?: string) =>
  String.fromCodePoint(PRIVATE + (code ? Number(`0${code}`) : found.charCodeAt(0)));
const reveal = (text: string) =>
  text.replace(/[\u{10ff00}-\u{10ff1f}]/gu, (found) => String.fromCharCode((found.codePointAt(0) as number) - PRIVATE));

function decodeXml(path: string, bytes: Buffer, notes: Diagnostic[]): string {
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  if (declared && !/^utf/i.test(declared) && detectEncoding(bytes).encoding === 'windows-1252') {
    if (!iconv().encodingExists(declared)) refuse(path, `the encoding ${declared} is unknown`, 'Save it as UTF-8.');
    // Windows programs that declare Latin-1 write its superset.
    return iconv().decode(bytes, /^iso-8859-1$/i.test(declared) ? 'windows-1252' : declared);
  }
  const { text, binary, diagnostics } = decode(path, bytes);
  if (binary) refuse(path, 'the file is neither XML nor a zip archive, or is cut off');
  notes.push(...diagnostics);
  return text;
}

// A large file has a million elements, most of them with no attribute and one child.
const NO_ATTRIBUTES = Object.freeze({});
const NO_CHILDREN: XmlElement['children'] = [];

function append(parent: XmlElement, child: XmlElement | string): void {
  if (parent.children === NO_CHILDREN) parent.children = [child];
  else parent.children.push(child);
}

/** REQ-IF, CORE-CONTENT, REQ-IF-CONTENT, a list and an item in it. */
const ITEM_DEPTH = 5;

/**
 * The root element, without the items that `take` has taken from their lists as they were read. Nothing is fetched, and
 * no entity from a DTD is expanded.
 */
export function parseXml(
  path: string,
  bytes: Buffer,
  notes: Diagnostic[],
  take: (list: string, item: XmlElement) => boolean,
): XmlElement {
  const decoded = decodeXml(path, bytes, notes);
  const text = decoded.replace(CONTROL, hide);
  const hidden = text !== decoded;
  const parser = new SaxesParser();
  parser.ENTITIES.nbsp = '\u00a0';
  // The text is decoded already, so its declaration has nothing to add, and may follow white space.
  const start = /^\s*<\?xml\b[^>]*\?>/.exec(text)?.[0] ?? '';
  const skipped = start.split('\n').length - 1;
  const here = () => ({ path, line: parser.line + skipped, column: Math.max(1, parser.column) });
  const top: XmlElement = { name: '', attributes: {}, children: [], line: 1 };
  const open = [top];
  let parent = top;
  /** How many elements are open outside the XHTML value or the extension that is being read, if one is. */
  let mixedFrom = 0;
  let extension = false;
  const addText = (part: string) => {
    if (mixedFrom || (parent.children.length === 0 && part.trim())) append(parent, hidden ? reveal(part) : part);
  };
  parser.on('doctype', (doctype) => {
    if (doctype.includes('<!ENTITY'))
      refuse(here(), 'the file declares entities in a DTD, which are never expanded', 'Export it without a DTD.');
  });
  let attributes: XmlElement['attributes'] = NO_ATTRIBUTES;
  parser.on('attribute', ({ name, value }) => {
    if (attributes === NO_ATTRIBUTES) attributes = {};
    attributes[name] = hidden ? reveal(value) : value;
  });
  parser.on('opentag', ({ name: written }) => {
    const name = extension ? written : written.slice(written.indexOf(':') + 1);
    const element: XmlElement = { name, attributes, children: NO_CHILDREN, line: parser.line + skipped };
    attributes = NO_ATTRIBUTES;
    append(parent, element);
    parent = element;
    if (open.push(element) > MAX_DEPTH) refuse(here(), `elements nest more than ${MAX_DEPTH} deep`);
    if (mixedFrom) return;
    extension = name === 'REQ-IF-TOOL-EXTENSION';
    if (extension || name === 'THE-VALUE' || name === 'THE-ORIGINAL-VALUE') mixedFrom = open.length;
  });
  parser.on('closetag', () => {
    if (open.length === mixedFrom) {
      mixedFrom = 0;
      extension = false;
    }
    const closed = open.pop() as XmlElement;
    parent = open[open.length - 1] as XmlElement;
    if (open.length === ITEM_DEPTH && open[2]?.name === 'CORE-CONTENT' && take(parent.name, closed))
      parent.children.pop();
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  let ended = false;
  try {
    parser.write(text.slice(start.length));
    ended = true;
    parser.close();
  } catch (failure) {
    if (failure instanceof UserError) throw failure;
    const cause = (failure as Error).message.replace(/^\d+:\d+: |\.$/g, '');
    if (ended && open.length > 1)
      refuse(
        { ...here(), line: text.trimEnd().split('\n').length },
        `the file is cut off: ${cause}`,
        'Get the file again.',
      );
    refuse(here(), `the file is not well-formed XML: ${cause}`);
  }
  return elementsOf(top)[0] as XmlElement;
}

export const elementsOf = <T extends Tagged>(parent: { children: (T | string)[] } | undefined): T[] =>
  parent?.children.filter((child): child is T => typeof child !== 'string') ?? [];

export const childOf = (parent: XmlElement | undefined, name: string): XmlElement | undefined =>
  parent?.children.find((child): child is XmlElement => typeof child !== 'string' && child.name === name);

export const textOf = (element: Tagged | undefined): string =>
  element?.children.reduce<string>((text, child) => (typeof child === 'string' ? text + child : text), '') ?? '';

const FORBIDDEN = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** Each character that XML can't hold becomes its picture, such as ␛. */
export const xmlSafe = (text: string): string =>
  text.replace(FORBIDDEN, (found) => (found < ' ' ? String.fromCharCode(0x2400 + found.charCodeAt(0)) : '\ufffd'));

export function writeAttributes(attributes: Tagged['attributes']): string {
  let written = '';
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    written += ` ${name}="${escapeText(value).replace(/["\t\n\r]/g, (found) => `&#${found.charCodeAt(0)};`)}"`;
  }
  return written;
}

/** A tree as XML with no space added. */
export function writeTree(tree: Tagged | string, prefix = ''): string {
  if (typeof tree === 'string') return escapeText(tree);
  const start = `<${prefix}${tree.name}${writeAttributes(tree.attributes)}`;
  const content = tree.children.map((child) => writeTree(child, prefix)).join('');
  return content ? `${start}>${content}</${prefix}${tree.name}>` : `${start}/>`;
}
