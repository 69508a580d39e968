import type { Diagnostic } from '../model/diagnostic.js';
import type { SourceRequirement } from '../model/source.js';
import { locate } from '../model/span.js';
import { CodeLinks, type Extent, extentOf } from './code-links.js';
import { linkFileRelations } from './file-relations.js';
import type { GraphInput } from './input.js';
import { ID_TAG, wordsOf } from './tags.js';
import type { Targets } from './targets.js';
import type { GraphNode, GraphSource } from './types.js';

function extentOfComment({ scan }: GraphSource, { item, begin, end }: SourceRequirement): Extent {
  const found = scan?.items[item ?? -1];
  return found ? { ...extentOf(found), begin, end } : { scope: 'range', begin, end };
}

function linkMarkers(source: GraphSource, targets: Targets, links: CodeLinks): void {
  for (const { ids, begin, end, scope, role, item: index } of source.scan?.markers ?? []) {
    const item = source.scan?.items[index ?? -1];
    for (const { value, span } of ids) {
      const at = locate(source.file, span);
      const node = targets.node('the marked requirement', value, at);
      if (node) links.addWithDefinitions({ node, source, begin, end, scope, item, role, origin: 'marker', at });
    }
  }
}

/** In a comment with no ID of its own, `Ref` says which requirement the code takes part in. */
function linkRefs(source: GraphSource, identified: Set<SourceRequirement>, targets: Targets, links: CodeLinks): void {
  for (const requirement of source.scan?.requirements ?? []) {
    const { tags } = requirement;
    if (identified.has(requirement) || tags.some(({ name, value }) => name === ID_TAG && value !== '')) continue;
    for (const { value, span } of tags.filter(({ name }) => name === 'SPDX-Req-Ref').flatMap(wordsOf)) {
      const at = locate(source.file, span);
      const node = targets.node('the requirement', value, at);
      if (node) links.addWithDefinitions({ node, source, ...extentOfComment(source, requirement), origin: 'ref', at });
    }
  }
}

/** Links nodes to code, from their own comments, markers, `Ref` tags and File relations. */
export function linkCode(
  nodes: readonly GraphNode[],
  sources: Map<string, GraphSource>,
  targets: Targets,
  input: GraphInput,
): Diagnostic[] {
  const links = new CodeLinks(sources);
  const identified = new Set<SourceRequirement>();
  for (const node of nodes) {
    if (!node.comment) continue;
    const { source, requirement } = node.comment;
    const at = locate(source.file, requirement.span);
    links.addWithDefinitions({ node, source, ...extentOfComment(source, requirement), origin: 'comment', at });
    if (node.relations.some(({ type, path }) => type === 'Parent' && path !== undefined)) identified.add(requirement);
  }
  for (const source of sources.values()) {
    linkMarkers(source, targets, links);
    linkRefs(source, identified, targets, links);
  }
  const diagnostics = linkFileRelations(nodes, input, links);
  for (const source of sources.values()) source.links.sort((a, b) => a.begin - b.begin || b.end - a.end);
  return diagnostics;
}
