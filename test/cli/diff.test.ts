import { execFileSync } from 'node:child_process';
import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { document, requirement } from '../pages/projects.js';
import { git, plumbline } from '../support/command.js';
import { folder, REPOSITORY, readText, writeFiles } from '../support/folders.js';
import { commitFiles, repository } from '../support/repositories.js';

const BOIL = requirement('K-1', 'Boil', 'It shall boil water.');
const OLD = { 'a.sdoc': document('Kettle', [BOIL, requirement('K-2', 'Stop', 'It shall stop.', 'K-1')]) };
const NEW = { 'a.sdoc': document('Kettle', [BOIL, requirement('K-2', 'Stop', 'It shall <b>halt\u001b.')]) };
const TEXT = `a.sdoc:9: K-2 Stop (changed)
  STATEMENT: It shall [-stop-]{+<b>halt\ufffd+}.
  Parent removed: K-1 Boil

`;

let root = '';
beforeAll(() => {
  root = repository(OLD);
  git(root, 'tag', 'v1');
  commitFiles(root, 'Halt', NEW);
});

it('prints the same for two revisions and for two folders', () => {
  expect(plumbline(folder(), 'diff', 'v1..HEAD', root)).toMatchObject({ status: 0, stdout: TEXT });
  expect(plumbline(root, 'diff', '--exit-code', folder(OLD), '.')).toMatchObject({ status: 1, stdout: TEXT });
  expect(plumbline(root, 'diff', '--exit-code')).toMatchObject({ status: 0, stdout: '' });
});

it('prints JSON', () => {
  expect(JSON.parse(plumbline(root, 'diff', 'v1', '--format', 'json').stdout)).toMatchObject({
    from: { name: 'v1', commit: { subject: 'Start', tags: ['v1'] }, errors: [] },
    to: { name: 'HEAD+', commit: null },
    counts: { added: 0, removed: 0, changed: 1, moved: 0 },
    documents: [],
    nodes: [
      {
        status: 'changed',
        matchedBy: 'UID',
        move: null,
        after: { id: 'K-2', path: 'a.sdoc', line: 9 },
        fields: [
          {
            name: 'STATEMENT',
            before: 'It shall stop.',
            words: expect.arrayContaining([{ kind: 'removed', text: 'stop' }]),
          },
        ],
        relations: [{ status: 'removed', type: 'Parent', value: 'K-1', role: null }],
      },
    ],
  });
});

it("prints a page that needs no other file, which StrictDoc's flags also write", () => {
  const { stdout } = plumbline(root, 'diff', 'HEAD^..HEAD', '--format', 'html');
  expect(stdout).toContain('<del>stop</del><ins>&lt;b&gt;halt');
  expect(stdout.match(/(?:href|src)="(?!data:|#)[^"]*"/g)).toBeNull();
  const output = folder();
  expect(plumbline(root, 'export', '.', '--generate-diff-git=HEAD^..HEAD', '--output-dir', output).status).toBe(0);
  expect([readText(output, 'html/changelog.html').trim(), existsSync(join(output, 'html/index.html'))]).toEqual([
    stdout.trim(),
    true,
  ]);
  plumbline(root, 'export', '.', '--generate-diff-dirs', '.', folder(OLD), '--formats=json', '--output-dir', output);
  expect(readText(output, 'html/diff.html')).toContain('<ins>stop</ins>');
});

it('shows the errors of a side, since what is unread looks removed', () => {
  const broken = folder({ 'a.sdoc': OLD['a.sdoc'].replace('VALUE: K-1', 'VALUE: K-7') });
  const { status, stderr } = plumbline(root, 'diff', broken, '.');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/a\.sdoc:15:10: error: .*may be incomplete/s)]);
});

it('names a mistake', () => {
  expect(plumbline(root, 'diff', 'v1..v7')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: git has no commit v7\. Give a branch/),
  });
  expect(plumbline(root, 'diff', 'v1', 'HEAD')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('REV1..REV2'),
  });
});

it("prints a node's history", () => {
  const { changes } = JSON.parse(plumbline(root, 'history', 'K-2', '--format', 'json').stdout);
  expect(changes.map(({ commit, status }) => `${commit.author} ${commit.subject} ${status}`)).toEqual([
    'Test Halt changed',
    'Test Start added',
  ]);
  expect(plumbline(root, 'history', 'K-1').stdout).toMatch(
    /^\w{10} \(v1\) [\d-]{10} Test: Start\n {2}a\.sdoc:4: K-1 Boil \(added\)\n/,
  );
});

it("runs the manual's script", () => {
  const own = repository(OLD);
  const script = /^```js\n(.*?)^```/ms.exec(readText(REPOSITORY, 'docs/history.md'))[1];
  writeFiles(own, { ...NEW, 'script.mjs': script, 'node_modules/.keep': '' });
  symlinkSync(REPOSITORY, join(own, 'node_modules/plumbline'));
  expect(execFileSync(process.execPath, ['script.mjs'], { cwd: own, encoding: 'utf8' })).toBe(
    'K-2 changed first by Test\n',
  );
});
