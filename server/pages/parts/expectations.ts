import type { GraphNode } from '../../graph/types.js';
import { END_OF_EXPECTATIONS } from '../../graph/verify/expectations.js';
import type { Field } from '../../model/document.js';
import type { Page } from '../page.js';
import { fieldHtml, stretchHtml } from './prose.js';
import { testView } from './refs.js';

const HEADING = /^[ \t]*Function['’]s expectations:/im;
const DEEPEST = 4;

const letters = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, '');

/** The statement around its list of expectations, if the list can stand in for that part with no word lost. */
function around(node: GraphNode, { value, marks }: Field): [before: string, after: string] | undefined {
  const heading = HEADING.exec(value);
  if (!heading || marks?.length) return undefined;
  const rest = value.slice(heading.index + heading[0].length);
  const end = END_OF_EXPECTATIONS.exec(rest)?.index ?? rest.length;
  const listed = node.verification.expectations.map(({ id = '', text }) => id + text).join('');
  if (letters(rest.slice(0, end)) !== letters(listed)) return undefined;
  return [value.slice(0, heading.index).trimEnd(), rest.slice(end)];
}

/** A statement whose expectations are each shown with the tests that cover them. */
export function statementWithExpectations(page: Page, node: GraphNode, statement: Field) {
  const parts = around(node, statement);
  return {
    html: parts ? stretchHtml(page, node, statement, parts[0]) : fieldHtml(page, node, statement),
    after: parts && stretchHtml(page, node, statement, parts[1]),
    expectations: node.verification.expectations.map(({ id, text, depth, covered, tests }) => ({
      id,
      text,
      covered,
      depth: Math.min(depth, DEEPEST),
      tests: tests.map((test) => testView(page, test)),
    })),
  };
}
