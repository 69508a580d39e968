import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { folder, readText } from '../../support/folders.js';
import { open, requirement, sdoc, section } from '../../support/projects.js';
import { describeWith, findProgram } from '../../support/tools.js';
import { publish } from '../published.js';

const DOXYGEN = findProgram('doxygen');

const tagFile = async () => {
  const project = await open({
    'a&b/main.sdoc': sdoc('UID: DOC', section('No ID', requirement('REQ-1')), '[DOCUMENT_FROM_FILE]\nFILE: part.sdoc'),
    'a&b/part.sdoc': sdoc('', requirement('R<2>')),
  });
  return (await publish('doxygen', project)).files['strictdoc.tag'];
};

it("gives each node's ID its address in the static site", async () => {
  expect(
    [...(await tagFile()).matchAll(/<name>(.*)<\/name>\s*<filename>(.*)<\/filename>/g)].map((match) => match.slice(1)),
  ).toEqual([
    ['REQ-1', 'project/a%26b/main.html#REQ-1'],
    ['R&lt;2&gt;', 'project/a%26b/main.html#R%3C2%3E'],
  ]);
});

describeWith('Doxygen', DOXYGEN, 'the tag file', () => {
  it('makes a link of a reference in a comment', async () => {
    const root = folder({
      'strictdoc.tag': await tagFile(),
      'a.c': '/** @file */\n\n/** Meets \\ref REQ-1 in full. */\nvoid stop(void) {}\n',
      Doxyfile: 'QUIET = YES\nHAVE_DOT = NO\nGENERATE_LATEX = NO\nTAGFILES = strictdoc.tag=../../site\n',
    });
    expect(spawnSync(DOXYGEN, { cwd: root, encoding: 'utf8' })).toMatchObject({ status: 0, stderr: '' });
    expect(readText(root, 'html/a_8c.html')).toContain('href="../../site/project/a%26b/main.html#REQ-1"');
  });
});
