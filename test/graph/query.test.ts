import { beforeAll, expect, it } from 'vitest';
import { parseQuery } from '../../server/graph/query/index.js';
import { open, parents, sdoc } from '../support/projects.js';

let nodes = [];
beforeAll(async () => {
  const project = await open({
    'a.sdoc': sdoc(
      'ROOT: True',
      '[[SECTION]]\nUID: S\nTITLE: System',
      '[REQUIREMENT]\nUID: A\nSTATUS: Active\nTAGS: tag_a, tag_bb\nTITLE: System "one"',
      '[[/SECTION]]',
    ),
    'b.sdoc': sdoc(
      '',
      `[REQUIREMENT]\nUID: B\nTAGS: tag_b\nSTATEMENT: >>>\nIt shall stop.\n<<<\n${parents('A')}`,
      '[TEXT]\nUID: T\nSTATEMENT: Prose.',
    ),
  });
  nodes = project.graph.nodes;
});

it.each([
  ['node.is_requirement', 'A B'],
  ['node.is_section or node.is_text', 'S T'],
  ['node.is_root', 'S A'],
  ['(node.is_requirement and "System" in node["TITLE"])', 'A'],
  ['node.has_parent_requirements', 'B'],
  ['node.has_child_requirements', 'A'],
  ['"System" not in node["TITLE"]', 'B T'],
  ['not node.is_root and not node.is_text', 'B'],
  ['node.is_text or node.is_root and node.is_section', 'S T'],
  ['node["STATUS"] == "Active"', 'A'],
  ['node["STATUS"] != None', 'A'],
  ['node["STATEMENT"] == "It shall stop."', 'B'],
  ['node["TITLE"] == "System \\"one\\""', 'A'],
  ['any(["tag_b", "x"]) in node["TAGS"]', 'B'],
  ['all(["tag_a", "tag_bb"]) in node["TAGS"]', 'A'],
  ['none(["tag_a"]) in node["TAGS"]', 'S B T'],
  ['any(["Sys", "x"]) in node["TITLE"]', 'S A'],
  ['node.contains("shall")', 'B'],
  ['node.contains_any(["shall", "Prose"])', 'B T'],
  ['node.document == "b.sdoc" and node.type != "TEXT"', 'B'],
  ['node["constructor"] != None', ''],
])('%s', (text, expected) => {
  expect(
    nodes
      .filter(parseQuery(text).matches)
      .map(({ uid }) => uid)
      .join(' '),
  ).toBe(expected);
});

it.each([
  ['', 1, 'the query ends'],
  ['node.is_requirment', 6, 'is_requirement'],
  ["node['UID']", 6, 'double quotes'],
  ['node["UID"] = "A"', 13, 'compare with =='],
  ['node["UID"] == "A', 16, 'never closed'],
  ['(node.is_root', 14, 'expected )'],
  ['node.is_root && node.is_text', 14, 'join with "and"'],
  ['process.exit(1)', 1, 'found process'],
  ['('.repeat(5000), 101, 'nest'],
])('explains what is wrong in %.30s', (text, column, words) => {
  expect(parseQuery(text)).toEqual({ column, error: expect.stringContaining(words) });
});
