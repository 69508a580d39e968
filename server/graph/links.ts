import { type Diagnostic, warning } from '../model/diagnostic.js';
import type { Field, Relation } from '../model/document.js';
import { type Location, locate } from '../model/span.js';
import { relationRuleFor } from './grammar.js';
import { idOf, locateValue, markedNodes } from './nodes.js';
import type { Targets } from './targets.js';
import type { GraphDocument, GraphNode, Link } from './types.js';

function linkFor(owner: GraphNode, other: GraphNode, relation: Relation, at: Location): Link {
  const { type, role } = relation;
  const reverse = relationRuleFor(owner.element, relation)?.reverseRole ?? role;
  return type === 'Parent'
    ? { parent: other, child: owner, roleUp: role, roleDown: reverse, owner, relation, at }
    : { parent: owner, child: other, roleUp: reverse, roleDown: role, owner, relation, at };
}

/** Most nodes have one link each way, and a push onto an empty list would set aside room for seventeen. */
function appended(links: Link[], link: Link): Link[] {
  if (links.length === 0) return [link];
  links.push(link);
  return links;
}

/** Up to this many links, looking through a node's own is faster than a table of them. */
const FEW = 16;

/** Finds the link made earlier between the same nodes with the same role. */
function twinFinder(): (link: Link) => Link | undefined {
  const tables = new Map<GraphNode, { seen: number; links: Map<string, Link> }>();
  const keyOf = ({ parent, relation }: Link) => `${parent.index} ${relation.role ?? ''}`;
  return (link) => {
    const { parents } = link.child;
    if (parents.length <= FEW) {
      for (const other of parents) if (other.parent === link.parent && keyOf(other) === keyOf(link)) return other;
      return undefined;
    }
    const table = tables.get(link.child) ?? { seen: 0, links: new Map() };
    tables.set(link.child, table);
    for (const other of parents.slice(table.seen)) table.links.set(keyOf(other), other);
    table.seen = parents.length;
    return table.links.get(keyOf(link));
  };
}

/** Resolves the Parent and Child relations. One that both ends declare makes one link. */
export function linkNodes(nodes: readonly GraphNode[], targets: Targets, diagnostics: Diagnostic[]): Link[] {
  const links: Link[] = [];
  const twinOf = twinFinder();
  for (const node of nodes) {
    for (const relation of node.relations) {
      if (relation.type === 'File') continue;
      const at = locate(relation.path ?? node.at.path, relation.valueSpan);
      const other = targets.node(relation.type === 'Parent' ? 'the parent' : 'the child', relation.value, at, node);
      if (!other) continue;
      const link = linkFor(node, other, relation, at);
      const earlier = twinOf(link);
      if (!earlier) {
        links.push(link);
        link.child.parents = appended(link.child.parents, link);
        link.parent.children = appended(link.parent.children, link);
      } else if (earlier.owner === node && earlier.at.path === at.path) {
        const message = `the relation to ${relation.value} is already on line ${earlier.at.line}`;
        diagnostics.push(warning('repeated-relation', at, message, { node: idOf(node), fix: 'Remove one.' }));
      }
    }
  }
  return links;
}

/** Resolves each `[LINK: …]`, and notes on its target who mentions it. */
export function linkMentions(documents: readonly GraphDocument[], nodes: readonly GraphNode[], targets: Targets): void {
  const resolve = (field: Field, at: (line: number) => Location, from?: GraphNode) => {
    for (const { kind, value, line } of field.marks ?? []) {
      if (kind !== 'link') continue;
      const target = targets.find(value);
      if (!target) targets.reportMissing('the linked ID', value, at(line), from && idOf(from));
      const mentions = (target?.node ?? target?.document)?.mentionedBy;
      if (from && mentions && mentions.at(-1) !== from) mentions.push(from);
    }
  };
  for (const { path, metadata } of documents) {
    for (const field of metadata) resolve(field, () => locate(path, field.valueSpan));
  }
  for (const node of markedNodes({ nodes })) {
    for (const field of node.fields) if (field.marks) resolve(field, (line) => locateValue(node, field, line), node);
  }
}
