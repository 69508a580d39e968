import { findElement } from '../graph/grammar.js';
import type { Graph, GraphDocument, GraphNode } from '../graph/types.js';
import { UserError } from '../model/diagnostic.js';
import { contentField, type Element, isTextField } from '../model/grammar.js';
import { chooseFrom, didYouMean } from '../model/suggest.js';
import { appendNode } from '../sdoc/write/insert.js';
import { type Pair, renderMarkdownNode, renderNode } from '../sdoc/write/render.js';
import { refuseIfUnread } from './assign.js';
import type { Edit } from './edit.js';
import { textsOf } from './fields.js';
import { declares, newMid, prefixFor, UidSource, wantsMid } from './uids.js';

export interface NewNode {
  /** From the project's root. Needed unless there is one document, or `parent` is given. */
  document?: string | undefined;
  /** The UID or MID of a document or a composite node. */
  parent?: string | undefined;
  type?: string | undefined;
}

function findPlace({ documents, targets }: Graph, wanted: NewNode): { document: GraphDocument; parent?: GraphNode } {
  const files = documents.filter(({ written }) => written);
  const paths = files.map(({ path }) => path);
  const named = files.find(({ path }) => path === wanted.document);
  if (wanted.document !== undefined && !named) {
    throw new UserError(
      `The project has no document ${wanted.document}. ${didYouMean(wanted.document, paths) ?? ''}`.trim(),
    );
  }
  if (wanted.parent === undefined) {
    const document = named ?? (files.length === 1 ? files[0] : undefined);
    if (document) return { document };
    throw new UserError(
      files.length
        ? `The project has ${files.length} documents. Name one with --document-path.`
        : 'The project has no document.',
    );
  }
  const target = targets.get(wanted.parent);
  if (!target)
    throw new UserError(
      `Nothing has the ID ${wanted.parent}. ${didYouMean(wanted.parent, targets.keys()) ?? ''}`.trim(),
    );
  const { document, node } = target;
  if (named && named !== document)
    throw new UserError(`${wanted.parent} is in ${document.path}, not in ${named.path}.`);
  if (node && !(node.composite && node.written))
    throw new UserError(`${wanted.parent} is a ${node.type}, which can't hold other nodes.`);
  return { document, parent: node };
}

function firstFields(graph: Graph, document: GraphDocument, parent: GraphNode | undefined, element: Element): Pair[] {
  const isRequirement = element.tag !== 'SECTION' && element.tag !== 'TEXT';
  const needsUid = element.fields.some(({ name, required }) => name === 'UID' && (required || isRequirement));
  const prefix = needsUid ? prefixFor(element, document, parent ?? document.includedAs) : undefined;
  const fields = element.fields.flatMap(({ name, required }): Pair[] => {
    if (name === 'UID' && prefix !== undefined) return [[name, new UidSource(graph).next(prefix)]];
    if (name === 'LEVEL' && (required || !document.autoLevels)) return [[name, 'None']];
    return required && name !== 'MID' ? [[name, 'TBD']] : [];
  });
  const shown = contentField(element) ?? element.fields.find(({ name }) => name === 'TITLE');
  if (fields.length === 0 && shown) fields.push([shown.name, 'TBD']);
  const hasMid = wantsMid(document, element) || (element.span !== undefined && declares(element, 'MID'));
  const position = element.fields.findIndex(({ name }) => name === 'MID');
  const before = fields.filter(([name]) => element.fields.findIndex((rule) => rule.name === name) < position).length;
  return hasMid ? fields.toSpliced(before, 0, ['MID', newMid()]) : fields;
}

/** Adds a node with the next free UID, and TBD in each required field, at the end of a document or a composite node. */
export async function addNode(edit: Edit, wanted: NewNode): Promise<void> {
  refuseIfUnread(edit);
  const { graph } = edit.project;
  const { document, parent } = findPlace(graph, wanted);
  const type = wanted.type ?? 'REQUIREMENT';
  const element = findElement(document.grammar, type);
  if (!element) {
    const tags = document.grammar.elements.map(({ tag }) => tag);
    throw new UserError(`The grammar of ${document.path} has no ${type}. Give --node-type. ${chooseFrom(type, tags)}`);
  }
  const fields = firstFields(graph, document, parent, element);
  const path = parent?.at.path ?? document.path;
  const written = textsOf(edit.project)(path);
  let rendered = renderNode(type, element.composite, fields);
  if (written.syntax === 'markdown') {
    const above =
      parent?.written && /^#+/.exec(written.text.slice(parent.written.span.start, parent.written.headEnd))?.[0];
    const body = fields.filter(([name]) => name !== 'TITLE');
    const content = body.filter(([name]) => isTextField(element, name));
    const title = declares(element, 'TITLE') ? 'TBD' : '';
    rendered = renderMarkdownNode(
      type,
      (above?.length ?? 1) + 1,
      title,
      body.filter((pair) => !content.includes(pair)),
      content,
    );
  }
  const change = appendNode(written, parent?.written, rendered);
  await edit.apply([{ path, ...change }]);
  const line = (written.text.slice(0, change.start) + change.text.replace(/\S[\s\S]*/, '')).split('\n').length;
  const id = new Map(fields).get('UID') ?? new Map(fields).get('MID');
  edit.note(`${path}:${line}`, `new ${type}${id ? ` ${id}` : ''}`);
}
