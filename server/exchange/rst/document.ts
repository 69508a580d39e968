import { isStatement, shortId } from '../../graph/nodes.js';
import type { GraphDocument, GraphNode } from '../../graph/types.js';
import { escapeRst, guardLine, hang, rstHeading, rstReference } from '../../markup/convert/index.js';
import type { Field } from '../../model/document.js';
import { createPage, type Page } from '../../pages/page.js';
import { labelOf, shownFields } from '../../pages/parts/fields.js';
import { isHidden, isLeftOut } from '../../pages/parts/in-view.js';
import { holdsText } from '../../pages/parts/plain-text.js';
import { codeRef, farEnd, roleOf, shownId, titleOf, type Way } from '../../pages/parts/refs.js';
import { unresolved } from '../../pages/parts/relations.js';
import type { Site } from '../../pages/site.js';
import { type Export, type FieldWriter, fieldWriter } from './fields.js';

type Row = [name: string, body: string | undefined];

const plain = (text: string | undefined): string | undefined => text && guardLine(escapeRst(text).trim());

const withRole = (text: string, role: string | undefined): string => (role ? `${text} (${escapeRst(role)})` : text);

/** A body of several lines starts on its own, so that its indentation doesn't depend on the name's length. */
const fieldList = (rows: Row[]): string =>
  rows
    .flatMap(([name, body]) =>
      body
        ? `:${escapeRst(name).trim().replaceAll(':', '\\:')}:${body.includes('\n') ? `\n${hang('   ', body)}` : ` ${body}`}`
        : [],
    )
    .join('\n');

const listOf = (items: string[]): string =>
  items.length === 1 ? guardLine(items[0] as string) : items.map((item) => `- ${guardLine(item)}`).join('\n');

function relationRows({ labels }: Export, page: Page, node: GraphNode): Row[] {
  const unlinked = (type: 'Parent' | 'Child' | 'File') =>
    unresolved(page, node, type).map(({ text, role }) => withRole(escapeRst(text), role));
  const linked = (way: Way) =>
    node[way].map((link) => {
      const other = farEnd(link, way);
      const [id, label] = [shownId(other), labels.of(other)];
      const name = id === undefined ? titleOf(other) : [shortId(id), other.title].filter(Boolean).join(' ');
      return withRole(label ? rstReference(name, label) : escapeRst(name), roleOf(link, way));
    });
  const code = node.code.map((link) => {
    const { place = '', role } = codeRef(page.site, link);
    return withRole(escapeRst(link.item ? `${link.item.name} in ${place}` : place), role);
  });
  return [
    ['Parents', listOf([...linked('parents'), ...unlinked('Parent')])],
    ['Children', listOf([...linked('children'), ...unlinked('Child')])],
    ['Code', listOf([...code, ...unlinked('File')])],
  ];
}

const headerRows = (document: GraphDocument, write: FieldWriter): Row[] => [
  ['UID', plain(document.uid)],
  ['Version', plain(document.version)],
  ['Date', plain(document.date)],
  ['Classification', plain(document.classification)],
  ...document.metadata.map((field): Row => [field.name, write(field, document.path)]),
];

/** An outermost document, with those that it includes, as the file at `path`. */
export function documentRst(shared: Export, site: Site, document: GraphDocument, path: string): string {
  const write = fieldWriter(shared, document, path);
  const page = createPage(site, '');
  const labelled = (thing: GraphNode | GraphDocument): string => {
    const label = shared.labels.of(thing);
    return label ? `.. _${label}:` : '';
  };
  const parts = [labelled(document), rstHeading(document.title, 0), fieldList(headerRows(document, write))];

  function addNode(node: GraphNode, depth: number): void {
    const id = isLeftOut(node, 'UID') ? undefined : shownId(node);
    const title = isLeftOut(node, 'TITLE') ? undefined : node.title;
    // Without a heading of its own, a requirement would read as part of the one before.
    const heading = isHidden(node)
      ? undefined
      : title || (node.kind === 'requirement' ? shortId(id ?? node.type) : undefined);
    if (!isHidden(node)) {
      const row = (field: Field): Row => [labelOf(node, field.name), write(field, node.at.path)];
      const fields = shownFields(node);
      const texts = fields.filter((field) => holdsText(node, field));
      parts.push(
        labelled(node),
        heading ? rstHeading([node.number, heading].filter(Boolean).join(' '), depth) : '',
        fieldList([
          [node.uid ? 'UID' : 'MID', plain(id)],
          ['Type', node.kind === 'requirement' && node.type !== 'REQUIREMENT' ? plain(node.type) : undefined],
          ...(node.includes ? headerRows(node.includes, write) : []),
          ...fields.filter((field) => !texts.includes(field)).map(row),
        ]),
        ...texts.filter(isStatement).map((field) => write(field, node.at.path)),
        fieldList([...texts.filter((field) => !isStatement(field)).map(row), ...relationRows(shared, page, node)]),
      );
    }
    for (const inner of node.nodes) addNode(inner, heading ? depth + 1 : depth);
  }

  for (const node of document.nodes) addNode(node, 1);
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
