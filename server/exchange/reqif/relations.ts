import { idOf, nameOf } from '../../graph/nodes.js';
import type { GraphNode } from '../../graph/types.js';
import type { RelationRule } from '../../model/grammar.js';
import { append } from '../../model/lists.js';
import { otherLink } from '../import/links.js';
import { OTHER_LINKS } from '../import/names.js';
import { renderRelations } from '../import/render.js';
import { joinedText, lineValue } from '../import/text.js';
import { identified, stableId } from './declare.js';
import { entry } from './extension.js';
import { relationFor } from './mapping.js';
import { endId, type SpecObject, type SpecRelation, type SpecType } from './model.js';
import type { ObjectContext, Sent } from './objects.js';
import type { Origin } from './origin.js';

export const relationKey = (source: string, target: string, { type, role }: RelationRule): string =>
  JSON.stringify([source, target, type, role]);

/** The relations that go out, and for each that came in and stays, what it has become. */
export function makeRelations(sent: Map<GraphNode, Sent>, context: ObjectContext): Map<SpecRelation, SpecRelation> {
  const { project, origins, declarations, entries, warn } = context;
  const byCame = new Map([...sent.values()].flatMap((each) => (each.came ? [[each.came, each] as const] : [])));
  const waiting = new Map<string, SpecRelation[]>();
  const types = new Map<string, SpecType>();
  const typeKey = (origin: Origin | undefined, rule: RelationRule) => relationKey(origin?.path ?? '', '', rule);
  for (const origin of new Set(origins.values())) {
    const { reqif } = origin;
    for (const type of reqif.types)
      if (type.tag === 'SPEC-RELATION-TYPE') types.set(typeKey(origin, relationFor(type)), type);
    for (const relation of reqif.relations) {
      const key = relationKey(endId(relation.source), endId(relation.target), relationFor(relation.type));
      append(waiting, key, relation);
    }
  }
  const typeFor = (origin: Origin | undefined, rule: RelationRule): SpecType => {
    const known = types.get(typeKey(origin, rule)) ?? types.get(typeKey(undefined, rule));
    if (known) return known;
    const type = declarations.relationType(rule);
    entries.push(entry('relation', type.id, { type: rule.type, role: rule.role }));
    types.set(typeKey(undefined, rule), type);
    return type;
  };

  const made = new Map<SpecRelation, SpecRelation>();
  const done = new Set<string>();
  for (const { node, object: source, origin } of sent.values()) {
    const files = node.relations.filter(({ type }) => type === 'File');
    const places = files.map((file) => node.relations.indexOf(file)).join(' ');
    if (files.length) entries.push(entry('files', source.id, { places }, renderRelations(files)));
    for (const relation of node.relations.filter(({ type }) => type !== 'File')) {
      const link = (relation.type === 'Parent' ? node.parents : node.children).find(
        (each) => each.relation === relation,
      );
      const other = link
        ? relation.type === 'Parent'
          ? link.parent
          : link.child
        : project.graph.targets.get(relation.value)?.node;
      const target = other && sent.get(other)?.object;
      if (!target) warn(`The relation from ${nameOf(node)} to ${relation.value} is left out, since that node is.`);
      const key = target && relationKey(source.id, target.id, relation);
      if (!target || !key || done.has(key)) continue;
      done.add(key);
      const own = waiting.get(key) ?? [
        { ...identified(stableId(key)), type: typeFor(origin, relation), values: [], source, target },
      ];
      for (const each of own) made.set(each, { ...each, source, target });
    }
  }

  // A relation that SDoc couldn't hold stays for as long as its line in OTHER_LINKS does, or its one known end.
  const endOf = (end: SpecObject | string) => (typeof end === 'string' ? end : byCame.get(end)?.object);
  for (const relation of [...waiting.values()].flat().filter((each) => !made.has(each))) {
    const [source, target] = [endOf(relation.source), endOf(relation.target)];
    if (!source || !target) continue;
    const [from, to] = [relation.source, relation.target].map((end) =>
      typeof end === 'string' ? undefined : byCame.get(end)?.node,
    );
    const lines = joinedText(from?.fields.filter(({ name }) => name === OTHER_LINKS) ?? []).split('\n');
    const ids = [lineValue(endId(target)), to && idOf(to)];
    const listed = ids.some((value) => value && lines.includes(otherLink({ ...relationFor(relation.type), value })));
    if (!from || listed) made.set(relation, { ...relation, source, target });
  }
  return made;
}
