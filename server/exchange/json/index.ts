import { findElement } from '../../graph/grammar.js';
import { type Numbers, numberNodes } from '../../graph/numbering.js';
import type { CodeLink, Graph, GraphDocument, GraphNode } from '../../graph/types.js';
import type { Field, Relation } from '../../model/document.js';
import type { Grammar } from '../../model/grammar.js';
import type { Project } from '../../project/types.js';
import type { ExportOptions, Files } from '../format.js';

// StrictDoc's shape. All that Plumbline adds goes under keys that start with `_`. Keys left undefined are not written.

export type Json = Record<string, unknown>;

const table = (fields: readonly Field[]): Json => Object.fromEntries(fields.map(({ name, value }) => [name, value]));

const grammarJson = ({ elements }: Grammar): Json => ({
  ELEMENTS: elements.map(({ tag, composite, prefix, viewStyle, fields, relations }) => ({
    NODE_TYPE: tag,
    _IS_COMPOSITE: composite,
    _PREFIX: prefix,
    _VIEW_STYLE: viewStyle,
    FIELDS: fields.map(({ name, required, type, choices, humanTitle }) => ({
      TITLE: name,
      REQUIRED: required ? 'True' : 'False',
      _TYPE: type,
      _CHOICES: choices,
      _HUMAN_TITLE: humanTitle,
    })),
    RELATIONS: relations.map(({ type, role, reverseRole }) => ({ TYPE: type, ROLE: role, _REVERSE_ROLE: reverseRole })),
  })),
});

const relationJson = (relation: Relation): Json => ({
  TYPE: relation.type,
  FORMAT: relation.format,
  VALUE: relation.value,
  ROLE: relation.role,
  LINE_RANGE: relation.lines?.join(', '),
  _FUNCTION: relation.function,
  _CLASS: relation.class,
  _HASH: relation.hash,
});

const codeJson = ({ source, begin, end, item, role }: CodeLink): Json => ({
  PATH: source.path,
  BEGIN: begin,
  END: end,
  NAME: item?.name ?? null,
  ROLE: role ?? null,
});

/**
 * A node's fields by name, and under `_VALUES` all values of those that a plain key can't hold. As in StrictDoc, the
 * plain keys are the fields of the exported document's GRAMMAR, which an included document may go beyond.
 */
function fieldsJson(node: GraphNode, exported: GraphDocument): Json {
  const element = node.document === exported ? undefined : findElement(exported.grammar, node.type);
  const hasKey = (name: string) =>
    !/^(?:_|NODES$|RELATIONS$)/.test(name) &&
    (!element || name === 'MID' || element.fields.some((rule) => rule.name === name));
  const extra = new Set(
    node.fields
      .filter(({ name }, index) => !hasKey(name) || node.fields[index - 1]?.name === name)
      .map(({ name }) => name),
  );
  const values = [...extra].map((name) => [
    name,
    node.fields.filter((field) => field.name === name).map(({ value }) => value),
  ]);
  return {
    ...table(node.fields.filter(({ name }) => hasKey(name))),
    _VALUES: extra.size ? Object.fromEntries(values) : undefined,
  };
}

/** A node without the nodes inside it. */
export function nodeJson(node: GraphNode, exported = node.document, toc = node.toc): Json {
  const { includes, comment, verification } = node;
  return {
    _TOC: toc,
    _NODE_TYPE: node.type,
    ...fieldsJson(node, exported),
    RELATIONS: node.relations.map(relationJson),
    _LOCATION: { PATH: node.at.path, LINE: node.at.line },
    _SOURCE_LINKS: node.code.map(codeJson),
    _DRIFT: comment?.state,
    _VERDICT: node.kind === 'requirement' ? verification.verdict : undefined,
    _DOCUMENT: includes && headerJson(includes),
  };
}

const headerJson = (document: GraphDocument): Json => ({
  MID: document.mid,
  TITLE: document.title,
  UID: document.uid,
  VERSION: document.version,
  DATE: document.date,
  CLASSIFICATION: document.classification,
  PREFIX: document.prefix ?? null,
  ROOT: document.root,
  _PATH: document.path,
  _OPTIONS: table(document.written?.options ?? []),
  _METADATA: table(document.metadata),
  GRAMMAR: grammarJson(document.grammar),
});

function documentJson(document: GraphDocument): Json {
  const own = new Map<GraphNode, Numbers>();
  if (document.includedAs) numberNodes(document.nodes, (node, numbers) => own.set(node, numbers));
  const tree = (node: GraphNode): Json => ({
    ...nodeJson(node, document, own.get(node)?.toc),
    NODES: node.composite ? node.nodes.map(tree) : undefined,
  });
  return { _NODE_TYPE: 'DOCUMENT', ...headerJson(document), NODES: document.nodes.map(tree) };
}

export const graphJson = (graph: Graph, includedDocuments = false): Json => ({
  DOCUMENTS: graph.documents.filter(({ includedAs }) => includedDocuments || !includedAs).map(documentJson),
});

export const jsonFiles = ({ graph }: Project, { includedDocuments }: ExportOptions): Files =>
  new Map([['index.json', `${JSON.stringify(graphJson(graph, includedDocuments), null, 2)}\n`]]);
