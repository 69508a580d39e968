import { chmodSync, existsSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { git } from '../../support/command.js';
import { folder, readText, writeFiles } from '../../support/folders.js';
import { addHook, commitFiles, freshRepository, repository, statusOf, subjectsOf } from '../../support/repositories.js';
import { FILES, kettle, lid, reviewer } from './support.js';

/** A repository in which these files have changed, and its page of uncommitted changes. */
async function changed(files = { 'kettle.sdoc': kettle('heat') }, prepare = (_) => {}) {
  const root = repository(FILES);
  writeFiles(root, files);
  prepare(root);
  const person = await reviewer(root);
  return { root, person, ...(await person.review()) };
}

async function expectRefusal({ root, commit }, reason) {
  const before = [git(root, 'rev-parse', 'HEAD'), statusOf(root), git(root, 'ls-files', '--stage')];
  expect(await commit('Try')).toEqual({ status: 422, said: expect.stringContaining(reason) });
  expect([git(root, 'rev-parse', 'HEAD'), statusOf(root), git(root, 'ls-files', '--stage')]).toEqual(before);
}

it('commits what was shown, with any message as text, and leaves other files and what is staged alone', async () => {
  const files = {
    'kettle.sdoc': kettle('heat'),
    '-n [1]*.sdoc': lid().replace('L-1', 'N-1'),
    '.env': 'SECRET=1',
    'a.txt': 'a',
  };
  const { root, person, html, paths, commit } = await changed(files, (root) => {
    rmSync(join(root, 'lid.sdoc'));
    git(root, 'add', 'a.txt');
  });
  expect(paths.sort()).toEqual(['-n [1]*.sdoc', 'kettle.sdoc', 'lid.sdoc']);
  expect(html).toContain('<del>boil</del><ins>heat</ins>');
  expect(html).not.toMatch(/SECRET|\.env/);
  const message = '--amend $(touch made) "ü"\n\n# Why\nBecause.';
  expect((await commit(message.replaceAll('\n', '\r\n'))).status).toBe(200);
  expect(git(root, 'log', '-1', '--format=%an <%ae>%n%B')).toBe(`Operator <operator@example.org>\n${message}`);
  expect(await person.get('/diff.html?commit=HEAD')).toContain('# Why\nBecause.');
  expect([subjectsOf(root).length, statusOf(root)]).toEqual([2, ['A  a.txt', '?? .env']]);
});

it('commits only the files that are ticked, unless that would break a link', async () => {
  const first = await changed({ 'kettle.sdoc': kettle('heat'), 'lid.sdoc': lid('close') });
  expect((await first.commit('Close', ['lid.sdoc'])).status).toBe(200);
  expect(statusOf(first.root)).toEqual([' M kettle.sdoc']);

  const { root, commit } = await changed({
    'kettle.sdoc': kettle().replace('K-1', 'K-2'),
    'lid.sdoc': lid('latch', 'K-2'),
  });
  await expectRefusal({ root, commit: (message) => commit(message, ['kettle.sdoc']) }, 'lid.sdoc:');
  expect((await commit(' \n')).said).toContain('Say what changed');
  expect((await commit('None', [])).said).toContain('Choose at least one file');
});

it('shows a change that the watcher has not noticed yet', async () => {
  const { root, person } = await changed({});
  writeFiles(root, { 'kettle.sdoc': kettle('steam') });
  expect((await person.review()).html).toContain('<ins>steam</ins>');
});

it('makes the first commit, in a sub-folder, and keeps modes and converts line ends as git would', async () => {
  const top = freshRepository({ 'spec/kettle.sdoc': kettle().replaceAll('\n', '\r\n'), '.gitattributes': '* text\n' });
  const person = await reviewer(join(top, 'spec'));
  expect((await (await person.review()).commit('First')).status).toBe(200);
  expect(git(top, 'show', 'HEAD:spec/kettle.sdoc')).toBe(kettle().trim());
  expect((await person.review()).text).toContain('Everything is committed');
  writeFiles(top, { 'spec/kettle.sdoc': kettle('heat') });
  chmodSync(join(top, 'spec/kettle.sdoc'), 0o755);
  await (await person.review()).commit('Second');
  expect([git(top, 'ls-tree', '-r', 'HEAD').slice(0, 6), statusOf(top)]).toEqual(['100755', ['?? .gitattributes']]);
});

it.each([
  ['core.autocrlf', (root) => git(root, 'config', 'core.autocrlf', 'true')],
  ['text=auto', (root) => writeFiles(root, { '.git/info/attributes': '* text=auto\n' })],
])('changes one line of a file that was committed with CRLF before %s was set', async (_, arrange) => {
  const saved = (words) => ({ 'kettle.sdoc': kettle(words).replaceAll('\n', '\r\n') });
  const root = repository(saved('boil'));
  arrange(root);
  writeFiles(root, saved('heat'));
  await (await (await reviewer(root)).review()).commit('Heat');
  expect([git(root, 'show', '--numstat', '--format='), statusOf(root)]).toEqual(['1\t1\tkettle.sdoc', []]);
});

it('never commits a link as the file that it leads to', async () => {
  const { paths } = await changed({ 'real.txt': lid().replace('L-1', 'N-1') }, (root) =>
    symlinkSync('real.txt', join(root, 'link.sdoc')),
  );
  expect(paths).toEqual([]);
});

describe('nothing is committed or lost', () => {
  it('if a file changed after it was shown', async () => {
    const shown = await changed();
    writeFiles(shown.root, { 'kettle.sdoc': kettle('freeze') });
    await expectRefusal(shown, 'since it was shown');
  });

  it('if the file was committed meanwhile, though another file may be', async () => {
    const shown = await changed();
    writeFiles(shown.root, { 'lid.sdoc': lid('close') });
    git(shown.root, 'commit', '--quiet', '--message', 'Close', 'lid.sdoc');
    const results = await Promise.all([shown.commit('Heat'), shown.commit('Again')]);
    expect(results.map(({ status }) => status)).toEqual([200, 422]);
    const { version } = shown.person.workspace.current;
    await shown.commit('Once more');
    expect(shown.person.workspace.current.version).not.toBe(version);
    expect([subjectsOf(shown.root), statusOf(shown.root)]).toEqual([['Heat', 'Close', 'Start'], []]);
  });

  it('if another version of it is staged', async () => {
    const shown = await changed({ 'kettle.sdoc': kettle('warm') }, (root) => {
      git(root, 'add', 'kettle.sdoc');
      writeFiles(root, { 'kettle.sdoc': kettle('heat') });
    });
    await expectRefusal(shown, 'Another version of kettle.sdoc is staged');
  });

  it('if the index is locked', async () => {
    const shown = await changed();
    writeFiles(shown.root, { '.git/index.lock': '' });
    await expectRefusal(shown, 'index.lock');
  });

  it.each([
    ['No branch is checked out', (root) => git(root, 'switch', '--quiet', '--detach')],
    ['A merge is in progress', (root) => writeFiles(root, { '.git/MERGE_HEAD': git(root, 'rev-parse', 'HEAD') })],
    ['A rebase is in progress', (root) => writeFiles(root, { '.git/rebase-merge/head-name': 'refs/heads/main' })],
    ['know who you are', (root) => git(root, 'config', '--remove-section', 'user')],
  ])('where the page says: %s', async (reason, arrange) => {
    const shown = await changed();
    arrange(shown.root);
    await expectRefusal(shown, reason);
    expect(await shown.person.review()).toMatchObject({ paths: [], text: expect.stringContaining(reason) });
  });

  it.each([
    [
      'pre-commit',
      'git diff --cached --name-only -- "*.sdoc"; exit 1',
      'pre-commit hook refused the commit. kettle.sdoc',
    ],
    ['commit-msg', 'echo "No ticket in $(cat "$1")" >&2; exit 1', 'No ticket in Try'],
    ['pre-commit', 'git rm --quiet --cached lid.sdoc', 'A hook changed the files'],
    ['reference-transaction', 'exit 1', 'update-ref failed'],
  ])('if the hook %s does `%s`', async (name, script, reason) => {
    const shown = await changed();
    addHook(shown.root, name, script);
    await expectRefusal(shown, reason);
  });

  it('if a commit is made while a hook runs, and meanwhile the server answers', async () => {
    const { root, person, commit } = await changed();
    addHook(
      root,
      'pre-commit',
      'rm "$0"; touch .git/waiting; for i in $(seq 600); do [ -e .git/go ] && break; sleep 0.05; done',
    );
    const committing = commit('Heat');
    await expect.poll(() => existsSync(join(root, '.git/waiting')), { timeout: 30_000 }).toBe(true);
    expect(await person.get('/index.html')).toContain('Kettle');
    git(root, 'commit', '--quiet', '--allow-empty', '--message', 'Meanwhile');
    writeFiles(root, { '.git/go': '' });
    expect((await committing).said).toContain('Another commit was made meanwhile');
    expect([subjectsOf(root), statusOf(root)]).toEqual([['Meanwhile', 'Start'], [' M kettle.sdoc']]);
  });
});

it('lets hooks add to the message and hear of the commit', async () => {
  const { root, commit } = await changed();
  addHook(root, 'commit-msg', 'printf "\\nChange-Id: 1\\n" >> "$1"');
  addHook(root, 'post-commit', 'git log -1 --format=%B > .git/heard; exit 1');
  expect((await commit('Heat')).status).toBe(200);
  expect(readText(root, '.git/heard').trim()).toBe('Heat\n\nChange-Id: 1');
});

describe('with --auto-commit', () => {
  const create = (person, title) => person.post('new-document', { title, path: `${title}.sdoc` });

  it('each save and each undo is a commit', async () => {
    const root = repository(FILES);
    const person = await reviewer(root, { autoCommit: true });
    await Promise.all([create(person, 'one'), create(person, 'two')]);
    await person.post('undo', { id: person.app.editor.history[0].id });
    expect(subjectsOf(root)).toEqual(['Undo: Created “two”', 'Created “two”', 'Created “one”', 'Start']);
    expect(statusOf(root)).toEqual([]);
  });

  it("a save stays if it can't be committed, and nobody commits another's change", async () => {
    const root = repository(FILES);
    const person = await reviewer(root, { autoCommit: true });
    writeFiles(root, { 'lid.sdoc': lid('close') });
    const renamed = await person.post('rename-document', { document: 'lid.sdoc', path: 'top.sdoc' });
    expect(renamed).toEqual({ status: 200, said: expect.stringContaining('Not committed: lid.sdoc had uncommitted') });
    commitFiles(root, 'By hand', {});
    addHook(root, 'pre-commit', 'exit 1');
    expect((await create(person, 'one')).said).toContain('Not committed: The pre-commit hook refused');
    expect([subjectsOf(root), statusOf(root)]).toEqual([['By hand', 'Start'], ['?? one.sdoc']]);
  });

  it("the server doesn't start outside a repository", async () => {
    await expect(reviewer(folder(FILES), { autoCommit: true })).rejects.toThrow('not in a git repository');
  });
});
