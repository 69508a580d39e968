import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { createProgram } from '../../server/cli/program.js';
import { snapshot } from '../edit/support.js';
import { plumbline } from '../support/command.js';
import { folder, REPOSITORY, readText } from '../support/folders.js';
import { requirement, sdoc } from '../support/projects.js';

it.each([
  [[], 2],
  [['chekc'], 2],
  [['check', '--format', 'xml'], 2],
  [['server', '--port', '99999'], 2],
  [['export'], 2],
  [['export', '.', '--formats=htm'], 2],
  [['query', 'node.'], 2],
  [['drift', '--accept', 'A', '--accept-all'], 2],
  [['check', 'none'], 1],
  [['check', 'notes.txt'], 1],
  [['check', '--config', 'none.toml'], 1],
  [['drift', '--accept', 'B'], 1],
  [['impact', 'B'], 1],
  [['export', '.', '--output-dir', 'notes.txt'], 1],
  [['new', 'notes.txt'], 1],
])('%j ends with %i and a message, not a stack trace', (args, status) => {
  const result = plumbline(folder({ 'a.sdoc': sdoc('', requirement('A')), 'notes.txt': '' }), ...args);
  expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(/^(error|Usage):/) });
  expect(result.stderr).not.toMatch(/^\s+at /m);
});

it.each([
  [['drift', '--accept', 'door_opne'], 'Did you mean door_open?'],
  [['drift', '--accept', 'door_open', '.'], 'Put it first: plumbline drift . --accept ID'],
  [['impact', 'X'], 'Give a UID, a MID'],
  [['query', 'latch'], `write 'node.contains("latch")'`],
  [['new', '.'], 'with requirements in door.c, so nothing was written'],
])('%j says what to do next, and changes nothing', (args, advice) => {
  const root = folder({ 'door.c': '// SPDX-Req-Text: It shall open the latch.\nvoid door_open(void)\n{\n}\n' });
  const before = snapshot(root);
  expect(plumbline(root, ...args).stderr).toContain(advice);
  expect(snapshot(root)).toEqual(before);
});

it('starts no project whose settings would leave out the requirements that are there', () => {
  expect(plumbline(folder({ 'spec/a.sdoc': sdoc('', requirement('A')) }), 'new', '.').status).toBe(1);
  expect(plumbline(folder({ 'README.md': '# Pump\n\n## Use\n\nText.\n', 'a.c': '' }), 'new', '.').status).toBe(0);
});

it.each([
  [{}, 'no-documents'],
  [
    {
      'a.sdoc': sdoc(''),
      'strictdoc.toml': '[project]\nfeatures = ["ALL_FEATURES"]\ninclude_source_paths = ["scr/**"]',
    },
    'no-sources',
  ],
])('warns where drift has had nothing to look at: %j', (files, code) => {
  expect(plumbline(folder(files), 'drift').stderr).toContain(`[${code}]`);
});

it('prints its version', () => {
  expect(plumbline(REPOSITORY, 'version').stdout).toBe(`${JSON.parse(readText(REPOSITORY, 'package.json')).version}\n`);
});

it('has every command and flag on the page of commands, or on one that it links to', () => {
  const linked = [...readText(REPOSITORY, 'docs/commands.md').matchAll(/\]\((\w+\.md)/g)].map(([, name]) => name);
  const manual = ['commands.md', ...linked].map((name) => readText(REPOSITORY, `docs/${name}`)).join('');
  const commands = createProgram().commands.flatMap((command) =>
    command.commands.length ? command.commands : [command],
  );
  const words = commands.flatMap((command) => [command.name(), ...command.options.map(({ long }) => long)]);
  expect([...new Set(words)].filter((word) => !new RegExp(`[\` |]${word}[\` =\\\\]`).test(manual))).toEqual([]);
});

it('starts a project that checks clean, and replaces nothing', () => {
  const root = folder();
  expect(plumbline(root, 'new', 'my "pump"').status).toBe(0);
  const project = join(root, 'my "pump"');
  expect(plumbline(project, 'check', '--strict')).toMatchObject({ status: 0, stdout: '' });
  expect(plumbline(project, 'query', 'node.has_code').stdout).toBe('docs/software.sdoc:5: SW-1 Start-up message\n');
  expect(plumbline(project, 'new', '.')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('already has strictdoc.toml'),
  });
});

it.each([
  [['manage', 'auto-uid'], '+UID: REQ-1'],
  [['manage', 'auto-assign', '--include-sections'], '+UID: REQ-1'],
  [['manage', 'new', '--document-path', 'a.sdoc'], '+UID: REQ-1'],
  [['format'], '\n-\n'],
])('%j shows its diff in a dry run, and writes only otherwise', (args, line) => {
  const root = folder({ 'a.sdoc': sdoc('', '\n[REQUIREMENT]\nTITLE: T') });
  const before = snapshot(root);
  expect(plumbline(root, ...args, '--dry-run')).toMatchObject({ status: 0, stdout: expect.stringContaining(line) });
  expect(snapshot(root)).toEqual(before);
  expect(plumbline(root, ...args)).toMatchObject({ status: 0, stderr: 'Changed 1 file.\n' });
  expect(snapshot(root)).not.toEqual(before);
});

it('answers a query as JSON, and as CSV in which a formula stays text', () => {
  const root = folder({
    'a.sdoc': sdoc('', requirement('A'), requirement('B', 'A').replace('About B', '=1+1, "twice"')),
  });
  const ask = (format) => plumbline(root, 'query', 'node.has_parent_requirements', '.', '--format', format).stdout;
  expect(JSON.parse(ask('json')).nodes).toMatchObject([{ UID: 'B', RELATIONS: [{ VALUE: 'A' }] }]);
  expect(parse(ask('csv'), { bom: true, columns: true })).toMatchObject([
    { UID: 'B', TITLE: `'=1+1, "twice"`, _PARENTS: 'A', _LINE: '9' },
  ]);
});
