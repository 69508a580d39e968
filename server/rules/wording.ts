import { locateValue, nameOf, statementOf } from '../graph/nodes.js';
import type { GraphNode } from '../graph/types.js';
import type { Field } from '../model/document.js';
import { type Finding, finding, type Rule, requirementsOf } from './finding.js';

/** Words that leave open what a test would have to measure. */
const VAGUE_WORDS = [
  'adequate(?:ly)?',
  'and/or',
  'and so on',
  'appropriate(?:ly)?',
  'approximately',
  'as (?:far|much|soon|fast) as possible',
  '(?:as|if|when|where) (?:applicable|necessary|needed|possible|practical)',
  'but not limited to',
  'easy|easily',
  'efficient(?:ly)?',
  'etc',
  'fast|quickly',
  'flexible',
  'reasonabl[ey]',
  'robust',
  'several',
  'sufficient(?:ly)?',
  'timely',
  'user-friendly',
  'usually',
];
const VAGUE = new RegExp(`(?<![\\w/\`])(?:${VAGUE_WORDS.join('|').replaceAll(' ', '\\s+')})(?![\\w/\`-])`, 'gi');

function occurrences(
  node: GraphNode,
  field: Field,
  pattern: RegExp,
  describe: (word: string) => string,
  fix: string,
): Finding[] {
  let line = 0;
  let counted = 0;
  return [...field.value.matchAll(pattern)].map(({ 0: word, index }) => {
    for (; counted < index; counted++) if (field.value[counted] === '\n') line++;
    return finding(node, describe(word.replace(/\s+/g, ' ')), fix, locateValue(node, field, line));
  });
}

export const placeholders: Rule = ({ nodes }) =>
  nodes.flatMap((node) =>
    node.fields.flatMap((field) =>
      occurrences(node, field, /\bTB[DC]\b/g, (word) => `${field.name} of ${nameOf(node)} has a ${word}`, 'Settle it.'),
    ),
  );

export const vagueWording: Rule = (graph) =>
  requirementsOf(graph).flatMap((node) => {
    const statement = statementOf(node);
    const describe = (word: string) => `"${word}" in ${nameOf(node)} is vague`;
    return statement ? occurrences(node, statement, VAGUE, describe, 'Say what a test could measure.') : [];
  });
