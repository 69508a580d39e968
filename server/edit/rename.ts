import { locateValue } from '../graph/nodes.js';
import { RELATION_TAGS, wordsOf } from '../graph/tags.js';
import type { GraphSource } from '../graph/types.js';
import type { Field } from '../model/document.js';
import type { SourceScan } from '../model/source.js';
import type { Span } from '../model/span.js';
import { didYouMean } from '../model/suggest.js';
import type { Project } from '../project/types.js';
import { mayHoldTraces, scanSource } from '../source/index.js';
import type { Change, Edit } from './edit.js';
import { replace, textsOf } from './fields.js';
import { refuse } from './refusal.js';
import { keepReviews } from './trust.js';
import { refuseIfUnread } from './unread.js';
import { checkValue } from './values.js';
import { checkNoNewErrors } from './verify.js';

/** Where only tags are read, a marker still names its ID, and will count once the project is configured. */
function withMarkers(project: Project, { file, scan }: GraphSource): SourceScan | undefined {
  const text = project.read(file) ?? '';
  const options = { markers: true, customTags: [] };
  return mayHoldTraces(text, options) ? scanSource(file, text, options).value : scan;
}

/** The changes that make every field, relation, LINK, tag and marker that has one of these IDs have its new one. */
export function renameIds(project: Project, renames: ReadonlyMap<string, string>): Change[] {
  const { documents, nodes, sources } = project.graph;
  const textOf = textsOf(project);
  const changes = new Map<string, Change>();
  const rename = (path: string, { value, span }: { value: string; span: Span }) => {
    const id = renames.get(value.trim());
    if (id !== undefined && span.end > 0) changes.set(`${span.start} ${path}`, replace(path, span, id));
  };
  // The same words may stand in a code sample, where they are text, so only lines with a link on them are touched.
  const renameLinks = (path: string, field: Field, lineOf: (line: number) => number) => {
    const lines = new Set(
      field.marks
        ?.filter(({ kind, value }) => (kind === 'link' || kind === 'anchor') && renames.has(value))
        .map(({ line }) => lineOf(line)),
    );
    if (lines.size === 0) return;
    let { start, line } = field.valueSpan;
    for (const text of textOf(path).text.slice(start, field.valueSpan.end).split('\n')) {
      for (const { 0: value, index } of lines.has(line)
        ? text.matchAll(/(?<=\[(?:LINK|ANCHOR): )[^\],]+(?=[\],])/g)
        : []) {
        rename(path, { value, span: { start: start + index, end: start + index + value.length, line, column: 1 } });
      }
      start += text.length + 1;
      line++;
    }
  };
  for (const { path, metadata, written } of documents) {
    for (const { name, value, valueSpan } of written?.header ?? []) {
      if (name === 'UID' || name === 'MID') rename(path, { value, span: valueSpan });
    }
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
  for (const source of renames.size ? sources.values() : []) {
    const { file } = source;
    const scan = project.config.scan === 'all' ? source.scan : withMarkers(project, source);
    const marked = scan?.markers.flatMap(({ ids, closingIds = [] }) => [...ids, ...closingIds]) ?? [];
    const tags =
      scan?.requirements.flatMap((requirement) => requirement.tags.filter(({ name }) => RELATION_TAGS.has(name))) ?? [];
    for (const id of [...marked, ...tags.flatMap(wordsOf)]) rename(file, id);
  }
  return [...changes.values()];
}

/** Changes a UID, a MID or an anchor's ID, with every relation, LINK, tag and marker that names it. */
export async function renameId(edit: Edit, old: string, id: string, field = 'UID'): Promise<void> {
  const before = edit.project;
  const { targets } = before.graph;
  if (!targets.has(old)) refuse(`Nothing has the ID ${old}. ${didYouMean(old, targets.keys()) ?? ''}`.trim());
  if (id === old) return;
  if (targets.has(id)) refuse(`The ID ${id} is already in use.`, field);
  checkValue({ name: field, value: id, isText: false }, 'sdoc');
  refuseIfUnread(edit);
  const renames = new Map([[old, id]]);
  const changes = renameIds(before, renames);
  await edit.apply(changes);
  const { graph } = edit.project;
  if (!graph.targets.has(id))
    refuse(`${old} is made from the name of its function, or ${id} can't be written where it stands.`, field);
  checkNoNewErrors(edit);
  const ends = ({ graph: { links, nodes } }: Project) =>
    `${nodes.length} ${links.length} ${nodes.flatMap(({ code }) => code).length}`;
  if (ends(before) !== ends(edit.project))
    refuse(`${id} can't be written in every place that names ${old}. Choose an ID with no spaces or brackets.`, field);
  for (const path of new Set(changes.map((change) => change.path))) {
    const count = changes.filter((change) => change.path === path).length;
    edit.note(path, `${old} is now ${id} in ${count} place${count === 1 ? '' : 's'}`);
  }
  await keepReviews(edit, before, renames);
}
