import { type Diagnostic, warning } from '../model/diagnostic.js';
import type { Field, Relation } from '../model/document.js';
import { type Location, locate } from '../model/span.js';
import { idOf, locateValue } from './nodes.js';
import type { Targets } from './targets.js';
import type { GraphDocument, GraphNode, Link } from './types.js';

function linkFor(owner: GraphNode, other: GraphNode, relation: Relation, at: Location): Link {
  const { type, role } = relation;
  const reverse =
    owner.element?.relations.find((rule) => rule.type === type && rule.role === role)?.reverseRole ?? role;
  return type === 'Parent'
    ? { parent: other, child: owner, roleUp: role, roleDown: reverse, owner, relation, at }
    : { parent: owner, child: other, roleUp: reverse, roleDown: role, owner, relation, at };
}

/** Resolves the Parent and Child relations. One that both ends declare makes one link. */
export function linkNodes(nodes: readonly GraphNode[], targets: Targets, diagnostics: Diagnostic[]): Link[] {
  const order = new Map(nodes.map((node, index) => [node, index]));
  const links = new Map<string, Link>();
  for (const node of nodes) {
    for (const relation of node.relations) {
      if (relation.type === 'File') continue;
      const at = locate(relation.path ?? node.at.path, relation.valueSpan);
      const other = targets.node(`the ${relation.type.toLowerCase()}`, relation.value, at, node);
      if (!other) continue;
      const link = linkFor(node, other, relation, at);
      const key = `${order.get(link.child)} ${order.get(link.parent)} ${relation.role ?? ''}`;
      const earlier = links.get(key);
      if (!earlier) {
        links.set(key, link);
        link.child.parents.push(link);
        link.parent.children.push(link);
      } else if (earlier.owner === node && earlier.at.path === at.path) {
        const message = `the relation to ${relation.value} is already on line ${earlier.at.line}`;
        diagnostics.push(warning('repeated-relation', at, message, { node: idOf(node), fix: 'Remove one.' }));
      }
    }
  }
  return [...links.values()];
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
  for (const node of nodes) {
    for (const field of node.fields) if (field.marks) resolve(field, (line) => locateValue(node, field, line), node);
  }
}
