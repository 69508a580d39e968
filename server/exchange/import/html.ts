import { createRequire } from 'node:module';
import { decodeEntities, tokenize } from '../../markup/html/tokens.js';
import { MAX_NESTING } from '../../model/document.js';

/** An element of HTML or XML. */
export interface Tagged {
  name: string;
  attributes: Record<string, string | undefined>;
  children: (Tagged | string)[];
}

export const words = (list: string): Set<string> => new Set(list.trim().split(/\s+/));

export const VOID = words('br col hr img param wbr');
export const BLOCKS =
  words(`address article aside blockquote caption center dd details div dl dt figcaption figure footer
  h1 h2 h3 h4 h5 h6 header hr li ol p pre section summary table tbody tfoot thead tr ul`);
/** Each tag whose end tag may be left out, with the tags that then end it. */
const ENDED_BY: Record<string, Set<string> | undefined> = {
  p: BLOCKS,
  li: words('li'),
  dt: words('dt dd'),
  dd: words('dt dd'),
  td: words('td th tr'),
  th: words('td th tr'),
  tr: words('tr'),
};

export const escapeText = (text: string): string =>
  /[&<>]/.test(text) ? text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;') : text;

/** A line end after each `<br>` keeps diffs short, but would swallow the indent of the next line. */
export const textToHtml = (text: string): string =>
  escapeText(text).replace(/\n([ \t]?)/g, (_, indent) => `<br>${indent || '\n'}`);

let decodeRare: ((entity: string) => string) | undefined;

function decode(text: string): string {
  return text.replace(/&#?\w+;/g, (entity) => {
    const common = decodeEntities(entity);
    if (common !== entity) return common;
    decodeRare ??= createRequire(import.meta.url)('markdown-it')().utils.unescapeAll as (entity: string) => string;
    return decodeRare(entity);
  });
}

/** HTML as people write it, as a tree within a `div`. */
export function parseFragment(html: string): Tagged {
  const root: Tagged = { name: 'div', attributes: {}, children: [] };
  const open = [root];
  const top = () => open.at(-1) as Tagged;
  for (const token of tokenize(html)) {
    if (token.type === 'text') top().children.push(decode(html.slice(token.start, token.end)));
    if (token.type === 'close') {
      const depth = open.findLastIndex(({ name }) => name === token.tag);
      if (depth > 0) open.length = depth;
    }
    if (token.type !== 'open') continue;
    while (Object.hasOwn(ENDED_BY, top().name) && ENDED_BY[top().name]?.has(token.tag)) open.pop();
    const attributes = Object.fromEntries([...token.attributes].map(([name, value]) => [name, decode(value)]));
    const element: Tagged = { name: token.tag, attributes, children: [] };
    top().children.push(element);
    if (!VOID.has(token.tag) && open.length < MAX_NESTING) open.push(element);
  }
  return root;
}

/** Space that holds a line end only lays the markup out. This gives what stands for it. */
export const foldLayout = (text: string, by: string): string =>
  text.includes('\n') ? text.replace(/[ \t\n]+/g, (run) => (run.includes('\n') ? by : run)) : text;

/** The text of a tree, with a line for each paragraph, item and row. */
export function treeToText(root: Tagged): string {
  const lines: string[] = [];
  let line = '';
  let marker = '';
  const endLine = () => {
    lines.push(marker + line.trimEnd());
    line = marker = '';
  };
  const endBlock = () => {
    if (line.trim()) endLine();
    else line = '';
  };
  const visit = (parent: Tagged, literal: boolean) => {
    let count = 0;
    for (const child of parent.children) {
      if (typeof child === 'string') {
        line += literal ? child : foldLayout(line ? child : child.replace(/^[ \t]*\n[ \t\n]*/, ''), ' ');
        continue;
      }
      const { name, attributes } = child;
      if (BLOCKS.has(name) && parent.name !== 'td' && parent.name !== 'th') endBlock();
      if (name === 'br') endLine();
      else if (name === 'li') marker = parent.name === 'ol' ? `${++count}. ` : '- ';
      else if ((name === 'td' || name === 'th') && count++) line = `${line.trimEnd()} | `;
      else if (name === 'img') line += `[image: ${attributes.alt || attributes.src?.split('/').at(-1)}]`;
      visit(child, literal || name === 'pre');
      if (BLOCKS.has(name) && parent.name !== 'td' && parent.name !== 'th') endBlock();
      else if (BLOCKS.has(name)) line += ' ';
    }
  };
  visit(root, false);
  endBlock();
  return lines.join('\n').trim();
}

export const htmlToText = (html: string): string => treeToText(parseFragment(html));
