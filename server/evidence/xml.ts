import { createRequire } from 'node:module';
import type { Diagnostic } from '../model/diagnostic.js';
import type { Location } from '../model/span.js';
import { badReport } from './broken.js';

export interface Element {
  /** Without a namespace prefix. */
  name: string;
  attributes: Record<string, string | undefined>;
  text: string;
  children: Element[];
  parent: Element | undefined;
  at: Location;
}

/** Elements that hold a test's output or its steps. They make up most of a report and say nothing of its results. */
const BULK = new Set(['system-out', 'system-err', 'kw', 'statistics']);
/** XML forbids these, but runners copy them from the output of tests, as in colour codes. */
const CONTROL = /[^\t\n\r -\ufffd]|&#(?:0*(?:[0-8]|1[124-9]|2\d|3[01])|x0*(?:[0-8bcef]|1[\da-f]));/gi;

const spaces = (text: string): string => text.replace(/[^\n]/g, ' ');

/** The elements of an XML text in their order, as far as it is well formed. */
export function readXml(path: string, text: string): { elements: Element[]; fault?: Diagnostic } {
  const { SaxesParser } = createRequire(import.meta.url)('saxes') as typeof import('saxes');
  const parser = new SaxesParser();
  const elements: Element[] = [];
  let open: Element | undefined;
  let skipping = 0;
  let at: Location = { path, line: 1, column: 1 };
  const addText = (part: string): void => {
    if (open && !skipping) open.text += part;
  };
  parser.on('opentagstart', ({ name }) => {
    // The parser has read one character past the name, which may be a line end.
    const { line, column } = parser;
    at = column ? { path, line, column: column - name.length - 1 } : { path, line: line - 1, column: 1 };
  });
  parser.on('opentag', (tag) => {
    const name = tag.name.slice(tag.name.indexOf(':') + 1);
    if (skipping || BULK.has(name)) return void skipping++;
    const element: Element = { name, attributes: tag.attributes, text: '', children: [], parent: open, at };
    open?.children.push(element);
    elements.push(element);
    open = element;
  });
  parser.on('closetag', () => {
    if (skipping) return void skipping--;
    open = open?.parent;
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  let ended = false;
  try {
    // The text is decoded already, so its declaration has nothing to add, and may follow white space.
    parser.write(text.replace(/^\s*<\?xml\b[^>]*\?>/, spaces).replace(CONTROL, spaces));
    ended = true;
    parser.close();
    return { elements };
  } catch (thrown) {
    const cause = (thrown as Error).message.replace(/^\d+:\d+: |\.$/g, '');
    const line = ended ? text.trimEnd().split('\n').length : parser.line;
    const message = `the report ${ended ? 'is cut off' : 'is not well-formed XML'}: ${cause}`;
    return { elements, fault: badReport({ path, line, column: ended ? 1 : Math.max(1, parser.column) }, message) };
  }
}
