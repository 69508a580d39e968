import type { Change } from '../../edit/edit.js';
import { resolveFrom } from '../../files/paths.js';
import { findElement } from '../../graph/grammar.js';
import { nameOf } from '../../graph/nodes.js';
import type { GraphNode } from '../../graph/types.js';
import { type Diagnostic, info, warning } from '../../model/diagnostic.js';
import type { Project } from '../../project/types.js';
import { stringField } from '../import/grammar.js';
import { tamePath } from '../import/names.js';
import { lineValue } from '../import/text.js';
import { type InputFile, refuse } from '../import/types.js';
import type { Comparison, Returned } from '../merge/types.js';
import { imageType, wayFrom } from './attachments.js';
import { type Built, buildReqif } from './build.js';
import { contentOf, essence } from './content.js';
import { digestOf, type Entries, readEntries, relationIn } from './extension.js';
import { attachedFiles } from './import.js';
import { Mapping, relationFor, ruleFor } from './mapping.js';
import { endId, longName, type Reqif, type SpecObject, type SpecRelation, type Value, valueFor } from './model.js';
import { exactValues, fieldsFor } from './native.js';
import { shows } from './objects.js';
import type { Origin } from './origin.js';
import { fieldsAsXhtml } from './outgoing.js';
import { pairObjects } from './pair.js';
import { type Delivery, readReqif } from './read.js';
import { relationKey } from './relations.js';
import { typedMeaning } from './typed.js';
import { validXhtml } from './xhtml.js';
import { xmlSafe } from './xml.js';

interface Context {
  project: Project;
  built: Built;
  reqif: Reqif;
  mapping: Mapping;
  entries: Entries;
  rows: Map<SpecObject, Returned>;
  notes: Diagnostic[];
}

/** Equal for values that say the same, however a tool spells them. */
function meaningOf(value: Value | undefined): string {
  if (!value) return '';
  const xhtml = value.xhtml && { ...value.xhtml, children: [validXhtml(value.xhtml)] };
  return typedMeaning(value.definition.datatype.kind, xmlSafe(essence(contentOf(xhtml ? { ...value, xhtml } : value))));
}

const meaningIn = (object: SpecObject, id: string): string | undefined => {
  const definition = object.type.definitions.find((each) => each.id === id);
  return definition && meaningOf(valueFor(object, definition));
};

const allValues = (object: SpecObject): string =>
  JSON.stringify(object.type.definitions.map((each) => meaningOf(valueFor(object, each))));

function compareValues(object: SpecObject, row: Returned, { project, built, mapping, entries, notes }: Context): void {
  const { node, document, at } = row;
  const sent = node && built.sent.get(node);
  const origin = sent?.origin ?? built.origins.get(document);
  const element = findElement(document.grammar, row.type);
  const names = origin || !element ? mapping.shapeOf(object).fields : fieldsFor(object.type, element);
  const sentNames = new Map([...(sent?.fields ?? [])].map(([{ id }, name]) => [id, name]));
  for (const definition of object.type.definitions) {
    const name = sentNames.get(definition.id) ?? names.get(definition);
    if (name === undefined) continue;
    const value = valueFor(object, definition);
    const content = contentOf(value, origin ? origin.folderFrom(document) : wayFrom(document.path, ''));
    const recorded = entries('field', object.id).find(
      (each) => each.name === name && each.digest === digestOf(contentOf(value)),
    );
    const exact = recorded && exactValues(recorded.text);
    if (node && sent) {
      const meaning = meaningOf(value);
      const fields = node.fields.filter((field) => field.name === name);
      const asXhtml = () => meaningOf({ definition, xhtml: fieldsAsXhtml(project, node, fields, origin, new Set()) });
      const same =
        meaning === meaningIn(sent.object, definition.id) ||
        exact?.join().trim() ===
          fields
            .map((field) => field.value)
            .join()
            .trim() ||
        shows(node, name, content) ||
        (value?.xhtml && meaning === asXhtml());
      if (same || (fields.length && (name === 'UID' || name === 'MID'))) continue;
      if (sent.came && meaning === (meaningIn(sent.came, definition.id) ?? '')) {
        notes.push(info('merge-kept', at, `${name} of ${nameOf(node)} was changed only in the project, and stays`));
        continue;
      }
    } else if (!content.text && !content.html) continue;
    row.values.set(name, { content, exact, rule: ruleFor(name, definition), at });
  }
  if (!node && origin) row.values.set('MID', { content: { text: object.id }, rule: stringField('MID'), at });
}

function compareRelations({ built, reqif, entries, rows, notes }: Context): void {
  const own = readEntries(built.reqif);
  const rules = new Map(
    reqif.types.map((type) => [type, relationIn(own('relation', type.id).length ? own : entries, type)]),
  );
  const sentId = (node: GraphNode | undefined) => node && built.sent.get(node)?.object.id;
  const endOf = (end: SpecObject | string) =>
    sentId(typeof end === 'string' ? undefined : rows.get(end)?.node) ?? endId(end);
  const keysOf = (relations: SpecRelation[]) =>
    new Set(
      relations.map(({ source, target, type }) =>
        relationKey(
          endId(source),
          endId(target),
          own('relation', type.id).length ? relationIn(own, type) : relationFor(type),
        ),
      ),
    );
  const sent = keysOf(built.reqif.relations);
  const came = keysOf([...new Set(built.origins.values())].flatMap((origin) => origin.reqif.relations));
  const nodes = new Map([...built.sent.values()].map(({ object, node }) => [object.id, node]));
  const back = new Set<string>();
  for (const { source, target, type, at } of reqif.relations) {
    const rule = rules.get(type) ?? relationFor(type);
    const key = relationKey(endOf(source), endOf(target), rule);
    const isKnown = back.has(key) || sent.has(key) || came.has(key);
    back.add(key);
    if (isKnown) continue;
    const [from, to] = [source, target].map((end) => (typeof end === 'string' ? undefined : rows.get(end)));
    const outside = nodes.get(endId(target));
    from?.added.push({ ...rule, value: outside?.uid ?? outside?.mid ?? lineValue(endId(target)), target: to, at });
    if (!from)
      notes.push(
        warning('import-link', at, `the relation to ${endId(target)} starts at ${endId(source)}, which is not merged`),
      );
  }
  // A file with no type of relation was made without links, and says nothing of them.
  if (!reqif.types.some(({ tag }) => tag === 'SPEC-RELATION-TYPE')) return;
  const present = new Set([...rows.values()].map(({ node }) => node));
  for (const { node, removed } of rows.values()) {
    for (const { owner, parent, child, relation } of node ? [...node.parents, ...node.children] : []) {
      const other = owner === child ? parent : child;
      const key = relationKey(sentId(node) ?? '', sentId(other) ?? '', relation);
      const addedHere = built.origins.has(owner.document) && !came.has(key);
      if (owner === node && present.has(other) && !back.has(key) && !addedHere) removed.push(relation);
    }
  }
}

/** Whether the file has all the specifications and attributes of an earlier one, under the same names in SDoc. */
function supersedes(origin: Origin, { reqif, mapping, rows, built }: Context): boolean {
  const idsOf = ({ specifications, types }: Reqif) =>
    [...specifications, ...types.flatMap(({ definitions }) => definitions)].map(({ id }) => id);
  const ids = new Set(idsOf(reqif));
  const agrees = ([object, { type, node }]: [SpecObject, Returned]) => {
    const { tag, fields } = mapping.shapeOf(object);
    const sent = new Map([...((node && built.sent.get(node)?.fields) ?? [])].map(([{ id }, name]) => [id, name]));
    return tag === type && [...fields].every(([{ id }, name]) => (sent.get(id) ?? name) === name);
  };
  return (
    idsOf(origin.reqif).every((id) => ids.has(id)) &&
    [...rows].filter(([, row]) => built.origins.get(row.document) === origin).every(agrees)
  );
}

/** The attachments that differ, and the file itself in place of the one that it supersedes. */
function fileChanges(file: InputFile, delivery: Delivery, context: Context, changed: boolean): Change[] {
  const { project, built, reqif, rows, notes } = context;
  const documents = new Set([...rows.values()].map(({ document }) => document));
  const origins = new Set([...documents].map((document) => built.origins.get(document)));
  const files = new Map<string, Buffer>();
  for (const [path, bytes] of origins.delete(undefined) ? delivery.attachments : []) {
    if (changed && imageType(path) && !project.readBytes(tamePath(path))) files.set(tamePath(path), bytes);
  }
  const sent = new Map(built.reqif.relations.map((relation) => [relation.id, allValues(relation)]));
  const unseen = reqif.relations.find(
    (relation) => relation.values.length && sent.get(relation.id) !== allValues(relation),
  );
  let kept = false;
  for (const origin of origins as Set<Origin>) {
    for (const [name, bytes] of attachedFiles(file, delivery, [])) files.set(resolveFrom(origin.path, name), bytes);
    if (!(changed || unseen) || !supersedes(origin, context)) continue;
    files.set(origin.path, file.bytes);
    kept = true;
  }
  if (unseen && !kept)
    notes.push(warning('import-left-out', unseen.at, 'new attributes of relations, such as those here, are left out'));
  return [...files]
    .filter(([path, bytes]) => !project.readBytes(path)?.equals(bytes))
    .map(([path, bytes]) => ({ path, bytes }));
}

/** How a ReqIF file differs from what the project would export. */
export async function compareReqif(project: Project, file: InputFile, notes: Diagnostic[]): Promise<Comparison> {
  const delivery = await readReqif(file, notes);
  const { reqif } = delivery;
  const built = await buildReqif(project, project.config.reqif, () => {});
  const mapping = new Mapping(reqif);
  const rows = pairObjects(reqif, built, mapping, notes);
  if (rows.size === 0) refuse(file.name, 'nothing in the file is in the project', 'Import it without merging.');
  const context = { project, built, reqif, mapping, entries: readEntries(reqif), rows, notes };
  for (const [object, row] of rows) compareValues(object, row, context);
  compareRelations(context);
  for (const each of reqif.specifications) {
    const sent = built.reqif.specifications.find(({ id }) => id === each.id);
    if (sent && (longName(sent) !== longName(each) || allValues(sent) !== allValues(each)))
      notes.push(
        warning(
          'import-left-out',
          each.at,
          "the specification's title or attributes differ, but a merge changes only nodes",
        ),
      );
  }
  const present = new Set([...rows.values()].map(({ node }) => node));
  const covered = new Set([...rows.values()].map(({ document }) => document));
  return {
    rows: [...rows.values()],
    missing: [...built.sent.keys()].filter((node) => covered.has(node.document) && !present.has(node)),
    fromTool: true,
    files: (changed) => fileChanges(file, delivery, context, changed),
  };
}
