import { outermost } from '../nodes.js';
import type { GraphNode } from '../types.js';
import { compileQuery, FLAGS, type Flag, type QueryError, type QuerySubject } from './language.js';

export { looksLikeQuery, type QueryError, type QuerySubject } from './language.js';

export interface Query {
  matches(node: GraphNode): boolean;
}

const FLAG_TESTS: Record<Flag, (node: GraphNode) => boolean> = {
  is_requirement: (node) => node.kind === 'requirement',
  is_section: (node) => node.kind === 'section',
  is_text: (node) => node.kind === 'text',
  is_test: (node) => node.verification.isTest,
  is_root: (node) => node.document.root || outermost(node.document).root,
  is_in_source: (node) => node.comment !== undefined,
  is_drifted: (node) => node.comment?.state === 'drifted',
  is_suspect: (node) => [...node.parents, ...node.children].some((link) => link.suspect),
  has_parent_requirements: (node) => node.parents.length > 0,
  has_child_requirements: (node) => node.children.length > 0,
  has_code: (node) => node.code.length > 0,
  has_tests: (node) => node.verification.tests.length > 0,
};

export function subjectOf(node: GraphNode): QuerySubject {
  const values = new Map<string, string>();
  for (const { name, value } of node.fields) {
    values.set(name, values.has(name) ? `${values.get(name)}\n${value.trim()}` : value.trim());
  }
  const listed = node.element?.fields.filter(({ type }) => type === 'Tag' || type === 'MultipleChoice') ?? [];
  return {
    fields: Object.fromEntries(values),
    lists: [...new Set(['TAGS', ...listed.map(({ name }) => name)])].filter((name) => values.has(name)),
    flags: FLAGS.filter((flag) => FLAG_TESTS[flag](node)),
    texts: { type: node.type, document: node.document.path, verdict: node.verification.verdict },
  };
}

export function parseQuery(text: string): Query | QueryError {
  const predicate = compileQuery(text);
  return typeof predicate === 'function' ? { matches: (node) => predicate(subjectOf(node)) } : predicate;
}
