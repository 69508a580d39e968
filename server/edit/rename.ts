import { locateValue } from '../graph/nodes.js';
import { RELATION_TAGS, wordsOf } from '../graph/tags.js';
import type { Field } from '../model/document.js';
import type { Span } from '../model/span.js';
import type { Project } from '../project/types.js';
import type { Change } from './edit.js';
import { replace, textsOf } from './fields.js';

/** The changes that make every field, relation, LINK, tag and marker that has one of these IDs have its new one. */
export function renameIds(project: Project, renames: ReadonlyMap<string, string>): Change[] {
  const { documents, nodes, sources } = project.graph;
  const textOf = textsOf(project);
  const changes = new Map<string, Change>();
  const rename = (path: string, { value, span }: { value: string; span: Span }) => {
    const id = renames.get(value.trim());
    if (id !== undefined) changes.set(`${span.start} ${path}`, replace(path, span, id));
  };
  // The same words may stand in a code sample, where they are text, so only lines with a link on them are touched.
  const renameLinks = (path: string, field: Field, lineOf: (line: number) => number) => {
    const lines = new Set(
      field.marks?.filter(({ kind, value }) => kind === 'link' && renames.has(value)).map(({ line }) => lineOf(line)),
    );
    if (lines.size === 0) return;
    let { start, line } = field.valueSpan;
    for (const text of textOf(path).text.slice(start, field.valueSpan.end).split('\n')) {
      for (const { 0: value, index } of lines.has(line) ? text.matchAll(/(?<=\[LINK: )[^\]]+(?=\])/g) : []) {
        rename(path, { value, span: { start: start + index, end: start + index + value.length, line, column: 1 } });
      }
      start += text.length + 1;
      line++;
    }
  };
  for (const { path, metadata } of documents) {
    for (const field of metadata) renameLinks(path, field, () => field.valueSpan.line);
  }
  for (const node of nodes) {
    for (const field of new Set([...node.fields, ...(node.written?.fields ?? [])])) {
      const path = field.path ?? node.at.path;
      if (field.name === 'UID' || field.name === 'MID') rename(path, { value: field.value, span: field.valueSpan });
      renameLinks(path, field, (line) => locateValue(node, field, line).line);
    }
    for (const { type, value, valueSpan, path = node.at.path } of node.relations) {
      if (type !== 'File') rename(path, { value, span: valueSpan });
    }
  }
  for (const { file, scan } of sources.values()) {
    const marked = scan?.markers.flatMap(({ ids, closingIds = [] }) => [...ids, ...closingIds]) ?? [];
    const tags =
      scan?.requirements.flatMap((requirement) => requirement.tags.filter(({ name }) => RELATION_TAGS.has(name))) ?? [];
    for (const id of [...marked, ...tags.flatMap(wordsOf)]) rename(file, id);
  }
  return [...changes.values()];
}
