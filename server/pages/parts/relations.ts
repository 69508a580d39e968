import { shortId } from '../../graph/nodes.js';
import { codeOf } from '../../graph/tracing.js';
import type { GraphNode } from '../../graph/types.js';
import type { Relation } from '../../model/document.js';
import type { RelationType } from '../../model/grammar.js';
import { listAddress } from '../answers/labels.js';
import { gapsOf } from '../measures.js';
import type { Page } from '../page.js';
import { placedProblems } from './placed-problems.js';
import { codeView, farEnd, keyOf, linkRef, nodeRef, testView, type Way } from './refs.js';

/** Past this many, a node's parents or children are a list of their own. */
const MOST_LINKS = 200;

/** The relations of a type that lead nowhere. They stay in sight, as text. */
export function unresolved({ site }: Page, node: GraphNode, type: RelationType) {
  const way = type === 'Parent' ? 'parents' : 'children';
  let pending = 0;
  for (const relation of node.relations) if (relation.type === type) pending++;
  if (type !== 'File') for (const { owner } of node[way]) if (owner === node) pending--;
  if (pending === 0) return [];
  const written = node.relations.filter((relation) => relation.type === type);
  const ids = new Set(node[way].map((link) => farEnd(link, way)).flatMap(({ uid, mid }) => [uid, mid]));
  const faults = placedProblems(site).at(node);
  const isLinked = ({ value, valueSpan }: Relation): boolean =>
    type === 'File'
      ? site.project.config.scan === 'all' &&
        !faults.some(({ code, line }) => code === 'missing-code' && line === valueSpan.line)
      : ids.has(value);
  return written
    .filter((relation) => !isLinked(relation))
    .map(({ value, role, lines, ...relation }) => ({
      text: [shortId(value), relation.function ?? relation.class ?? lines?.join('–')].filter(Boolean).join(': '),
      role,
    }));
}

/** A node's links one way. A child that is one of its tests is listed with the tests. */
export function linksOf(node: GraphNode, way: Way): GraphNode['parents'] {
  if (way === 'parents' || node.verification.tests.length === 0) return node[way];
  const tests = new Set(node.verification.tests.map((test) => test.node));
  return node.children.filter(({ child, suspect }) => suspect || !tests.has(child));
}

function linked(page: Page, node: GraphNode, way: Way) {
  const links = linksOf(node, way);
  const list =
    links.length > MOST_LINKS
      ? page.href(listAddress({ [way === 'parents' ? 'child' : 'parent']: keyOf(page.site, node) }))
      : undefined;
  return {
    list,
    count: links.length,
    refs: (list ? links.slice(0, MOST_LINKS) : links).map((link) => linkRef(page, link, way)),
    missing: unresolved(page, node, way === 'parents' ? 'Parent' : 'Child'),
  };
}

export const mentionsOf = ({ mentionedBy, includes }: GraphNode): GraphNode[] =>
  includes ? [...new Set([...mentionedBy, ...includes.mentionedBy])] : mentionedBy;

/** All that a node is tied to, and what it should be tied to and isn't. */
export function relationsOf(page: Page, node: GraphNode) {
  const { tests, exercised } = node.verification;
  return {
    parents: linked(page, node, 'parents'),
    children: linked(page, node, 'children'),
    code: codeOf(node).map((link) => codeView(page, link)),
    files: unresolved(page, node, 'File'),
    tests: tests.map((test) => testView(page, test)),
    exercised: exercised?.lines ? exercised : undefined,
    mentions: mentionsOf(node).map((from) => nodeRef(page, from)),
    gaps: gapsOf(page.site.project.graph, node),
  };
}
