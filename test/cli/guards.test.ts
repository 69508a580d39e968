import { describe, expect, it } from 'vitest';
import { acceptAll, acceptNodes } from '../../server/edit/accept.js';
import { assign } from '../../server/edit/assign.js';
import { format } from '../../server/edit/format.js';
import { addNode } from '../../server/edit/new-node.js';
import { edited, snapshot } from '../edit/support.js';
import { plumbline } from '../support/command.js';
import { changeFile, folder, readText } from '../support/folders.js';
import { faults, nodeOf, open, openFolder, requirement, sdoc, valuesOf } from '../support/projects.js';
import { FAN, OLD } from '../support/samples.js';

const AUTO_UID = { includeSections: true, renew: false };
const code = (comment) => `${comment}\nvoid f(void)\n{\n}\n`;

describe('no file is lost', () => {
  it.each([
    [['export', '.', '--formats=sdoc', '--output-dir', '.'], 1],
    [['passthrough', 'a.sdoc', '--output-file', 'a.sdoc', '--filter-nodes', 'node.is_text'], 2],
  ])('to %j', (args, status) => {
    const root = folder({ 'a.sdoc': sdoc('', requirement('A')), 'sdoc/a.sdoc': sdoc('', requirement('B')) });
    const before = snapshot(root);
    expect([plumbline(root, ...args).status, snapshot(root)]).toEqual([status, before]);
  });

  it('to the migration of one document, whose fragment another includes, and its images are still found', async () => {
    const including = sdoc('', '[FRAGMENT_FROM_FILE]\nFILE: sub/f.ssec');
    const root = folder({
      'a.sdoc': including,
      'b.sdoc': including,
      'sub/f.ssec': '[FRAGMENT]\n\n[REQUIREMENT]\nSTATEMENT: >>>\n.. image:: p.png\n<<<\n',
      'sub/p.png': 'x',
    });
    expect(plumbline(root, 'format', '--migrate', 'a.sdoc').status).toBe(0);
    expect([faults(await openFolder(root)), readText(root, 'a.sdoc')]).toEqual([
      [],
      expect.stringContaining('image:: sub/p.png'),
    ]);
  });

  it('and a README is left alone, as are code and line breaks in Markdown', async () => {
    const root = folder({
      'strictdoc.toml': '[project]\ndocument_line_width = 80\n',
      'README.md': `# R\n\n\n## S\n\n${'word '.repeat(40)}\n`,
      'a.md': '# A \n\n## R\n\n**UID**: R\n\nOne  \ntwo.\n\n```diff\n a\n \n```\n\n    x\n\n\n    y\n',
    });
    expect([(await edited(root, format, false)).files, (await edited(root, assign, AUTO_UID)).files]).toEqual([[], []]);
    expect((await edited(root, addNode, {})).files.map(({ path }) => path)).toEqual(['a.md']);
  });
});

describe('no link vanishes unnoticed', () => {
  it('from a wrapped list of IDs, or from tags in a comment each', async () => {
    const comment = '/* SPDX-Req-ID: X */\n/* SPDX-Req-Text: T. */\n/* SPDX-Req-Ref: A */';
    const project = await open({
      'a.sdoc': sdoc('', requirement('A'), requirement('B')),
      'a.c': code(comment),
      'b.c': code('// SPDX-Req-ID: Y\n// SPDX-Req-Ref: A,\n//    B\n// Prose.'),
    });
    expect([
      valuesOf(nodeOf(project, 'X')).STATEMENT,
      project.graph.links.map(({ child, parent }) => `${child.mid}>${parent.uid}`),
    ]).toEqual(['T.\n', ['X>A', 'Y>A', 'Y>B']]);
  });

  it('from a Markdown list with empty lines or stars', async () => {
    const text =
      '# A\n\n## R\n\n**UID**: R \\\n**Relations**:\n\n* **Type**: Parent \\\n  **ID**: A\n\n* **Type**: Parent \\\n  **ID**: B\n\nText.\n';
    const project = await open({ 'a.sdoc': sdoc('', requirement('A'), requirement('B')), 'b.md': text });
    expect([faults(project), project.graph.links.length]).toEqual([[], 2]);
  });

  it.each(['**UID:** R', '**uid**: R', '- **UID**: R'])('from the Markdown slip %s', async (line) => {
    expect(faults(await open({ 'a.md': `# A\n\n**UID**: D\n\n## R\n\n${line}\n\nText.\n` }))).toEqual([
      'a.md:7 not-a-requirement',
    ]);
  });

  it.each([
    ['[drift]\nfields = ["STATMENT"]', 'strictdoc.toml:5 bad-setting'],
    ['include_source_paths = ["src/**", "tests/**", "gen.c"]', 'strictdoc.toml:4 no-sources'],
  ])('through the setting %j', async (setting, expected) => {
    const project = await open({
      ...FAN,
      'strictdoc.toml': FAN['strictdoc.toml'] + setting,
      '.gitignore': 'gen.c\n',
      'gen.c': '',
    });
    expect(faults(project).filter((fault) => fault.startsWith('strictdoc'))).toEqual([expected]);
  });

  it('through switching the scan off, or a slip in an ID', async () => {
    const root = folder(FAN);
    const { project } = await edited(root, assign, AUTO_UID);
    const { mid } = project.graph.nodes[1];
    changeFile(root, 'src/fan.c', mid, mid.slice(1));
    await expect(edited(root, assign, AUTO_UID)).rejects.toThrow(`a slip for ${mid}`);
    changeFile(root, 'strictdoc.toml', 'source_nodes', '# source_nodes');
    expect(plumbline(root, 'drift')).toMatchObject({ status: 1, stderr: expect.stringContaining('[sources-off]') });
  });

  it('and no failure does, in a section of a Catch2 test', async () => {
    const project = await open({
      'strictdoc.toml': '[project]\nfeatures = ["ALL_FEATURES"]',
      'a.sdoc': sdoc('', requirement('A')),
      't.cpp': '// @relation(A, scope=function)\nTEST_CASE("can be sized", "[v]") {\n}\n',
      'run.junit.xml':
        '<testsuite><testcase classname="t.global" name="can be sized"/><testcase classname="t.global" name="can be sized/grows"><failure/></testcase></testsuite>',
    });
    expect(nodeOf(project, 'A').verification.verdict).toBe('failed');
  });

  it("from the lock, when its file can't be read", async () => {
    const root = folder({ 'a.sdoc': sdoc('', requirement('A'), requirement('B', 'A')) });
    await edited(root, acceptAll);
    changeFile(root, 'a.sdoc', 'RELATIONS:', 'RELATIONS');
    await expect(edited(root, acceptNodes, ['A'])).rejects.toThrow('may hide links');
  });

  it('from a marker that is not yet read, when its ID is assigned', async () => {
    const root = folder({ 'a.c': code('// SPDX-Req-ID: TMP'), 't.c': code('// @relation(TMP, scope=function)') });
    const { project } = await edited(root, assign, AUTO_UID);
    expect(readText(root, 't.c')).toContain(project.graph.nodes.at(-1).mid);
  });
});

it('gives one document no UID that its neighbour has, and changes only that document', () => {
  const bare = '[REQUIREMENT]\nTITLE: T';
  const root = folder({ 'a.sdoc': sdoc('', requirement('REQ-1'), bare), 'b.sdoc': sdoc('', bare) });
  expect(plumbline(root, 'manage', 'auto-uid', 'b.sdoc').stdout).toBe('b.sdoc:4: UID REQ-2\n');
  expect(plumbline(root, 'manage', 'rename', 'REQ-2', 'SW-1').stdout).toBe('b.sdoc: REQ-2 is now SW-1 in 1 place\n');
});

it('warns of a field in a query that no grammar has', () => {
  expect(plumbline(folder(OLD), 'query', 'node["STATSU"] == "x"').stderr).toContain(
    'no grammar has the field STATSU. Did you mean STATUS?',
  );
});
