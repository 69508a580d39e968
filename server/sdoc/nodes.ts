import { type Document, type Entry, type Include, MAX_NESTING, type Node } from '../model/document.js';
import type { Cursor } from './cursor.js';
import { readBlock, readField, skipStray } from './fields.js';
import { withTodaysName } from './header.js';
import { byName, readProperties } from './properties.js';
import { readPlainRelations, readRelations } from './relations.js';
import { continuesBlock, parseTag, type TagLine, takeTag, writeTag } from './tags.js';

const INCLUDES = ['DOCUMENT_FROM_FILE', 'FRAGMENT_FROM_FILE'];
const HEADER_TAGS = ['DOCUMENT', 'GRAMMAR', 'FRAGMENT'];

interface Body {
  cursor: Cursor;
  document: Document;
  padded: boolean;
  /** Composite nodes whose end tag is still to come, outermost first. */
  open: { node: Node; tag: TagLine }[];
  /** In the 2023 syntax these have single brackets and an end tag. */
  oldComposites: string[];
}

export function newNode(cursor: Cursor, type: string, line: number): Node {
  const span = cursor.lineSpan(line);
  return { kind: 'node', type, composite: false, fields: [], relations: [], entries: [], span, headEnd: span.end };
}

function endHead(cursor: Cursor, node: Node): Node {
  node.headEnd = cursor.offset(cursor.index);
  node.span.end = node.headEnd;
  return node;
}

function readRelationList({ cursor, document }: Body, node: Node): void {
  const heading = cursor.index;
  if (cursor.line === 'REFS:') document.legacy = true;
  if (node.relationsSpan) cursor.report('error', 'repeated-field', heading, 'this node has two lists of relations');
  cursor.index++;
  const relations = readPlainRelations(cursor) ?? readRelations(cursor, heading, readProperties(cursor));
  node.relations = node.relations.length ? node.relations.concat(relations) : relations;
  node.relationsSpan = cursor.lineSpan(heading, cursor.index);
}

function readNode(body: Body, type: string): Node {
  const { cursor } = body;
  const node = newNode(cursor, type, cursor.index - 1);
  const before = cursor.errors;
  while (continuesBlock(cursor)) {
    if (cursor.line === 'RELATIONS:' || cursor.line === 'REFS:') {
      readRelationList(body, node);
    } else {
      const field = readField(cursor, body.padded);
      if (field) node.fields.push(type === 'SECTION' ? withTodaysName(field) : field);
    }
  }
  if (cursor.errors > before) node.broken = true;
  return endHead(cursor, node);
}

function readFreeText({ cursor }: Body): Node {
  const node = newNode(cursor, 'TEXT', --cursor.index);
  node.fields.push(readBlock(cursor, 'STATEMENT', '[/FREETEXT]'));
  node.legacy = true;
  return endHead(cursor, node);
}

function readInclude(body: Body, type: string): Include | undefined {
  const { fields, span, broken } = readNode(body, type);
  const file = byName(body.cursor, fields, `[${type}]`, ['FILE']).FILE;
  if (!file && !broken && !fields.length) body.cursor.syntax(span, `[${type}] names no file`, 'Add "FILE: <path>".');
  const fragment = type === 'FRAGMENT_FROM_FILE';
  return file && { kind: 'include', file: file.value, fragment, span, valueSpan: file.valueSpan };
}

function reportUnclosed(cursor: Cursor, { node, tag }: Body['open'][number], end: number): void {
  node.span.end = end;
  cursor.syntax(node.span, `${writeTag(tag)} is never closed`, `Add ${writeTag({ ...tag, closing: true })}.`);
}

function closeNode({ cursor, open }: Body, tag: TagLine): void {
  const line = cursor.index - 1;
  const depth = open.findLastIndex(({ node }) => node.type === tag.name);
  const [closed, ...unclosed] = depth < 0 ? [] : open.splice(depth);
  if (!closed) {
    const fix = `Open it with [[${tag.name}]], or delete this line.`;
    cursor.syntax(line, `${writeTag(tag)} closes nothing`, fix);
    return;
  }
  for (const inner of unclosed) reportUnclosed(cursor, inner, cursor.offset(line));
  if (closed.tag.double !== tag.double) {
    const fix = `Write ${writeTag({ ...closed.tag, closing: true })}.`;
    cursor.syntax(line, `this doesn't match ${writeTag(closed.tag)} on line ${closed.node.span.line}`, fix);
  }
  closed.node.span.end = cursor.offset(cursor.index);
}

function readEntry(body: Body, tag: TagLine): Entry | undefined {
  if (INCLUDES.includes(tag.name)) return readInclude(body, tag.name);
  if (tag.name === 'FREETEXT') return readFreeText(body);
  if (HEADER_TAGS.includes(tag.name)) {
    const fix = 'A file holds one document: its header, then its grammar, then its nodes.';
    body.cursor.syntax(body.cursor.index - 1, `[${tag.name}] is out of place`, fix);
    while (!body.cursor.done && !parseTag(body.cursor.line)) body.cursor.index++;
    return undefined;
  }
  const node = readNode(body, tag.name);
  if (!tag.double && body.oldComposites.includes(tag.name)) node.legacy = true;
  node.composite = tag.double || node.legacy === true;
  return node;
}

/** Reads the nodes from the cursor to the end of the file into the document. */
export function readNodes(cursor: Cursor, document: Document, padded: boolean): void {
  const oldComposites = ['SECTION'];
  if (cursor.text.includes('\n[/COMPOSITE_REQUIREMENT]')) oldComposites.push('COMPOSITE_REQUIREMENT');
  const body: Body = { cursor, document, padded, open: [], oldComposites };
  for (cursor.index = cursor.nextFilled(); !cursor.done; cursor.index = cursor.nextFilled()) {
    const tag = parseTag(cursor.line);
    if (!tag) {
      skipStray(cursor);
      continue;
    }
    takeTag(cursor, tag);
    if (tag.closing) {
      closeNode(body, tag);
      continue;
    }
    const entry = readEntry(body, tag);
    if (!entry) continue;
    (body.open.at(-1)?.node ?? document).entries.push(entry);
    if (entry.kind === 'include' ? entry.fragment : entry.legacy) document.legacy = true;
    if (entry.kind === 'include' || !entry.composite) continue;
    if (body.open.push({ node: entry, tag }) > MAX_NESTING) {
      cursor.report('error', 'limit', entry.span, `nodes nest more than ${MAX_NESTING} deep; reading stops here`);
      return;
    }
  }
  for (const unclosed of body.open) reportUnclosed(cursor, unclosed, cursor.text.length);
}
