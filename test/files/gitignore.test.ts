import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isIgnored, readIgnoreRules } from '../../server/files/gitignore.js';
import { diskTree } from '../../server/files/tree.js';
import { walk } from '../../server/files/walk.js';
import { git } from '../support/command.js';
import { folder } from '../support/folders.js';

it('decides as the rules alone do, though it first looks at the name', () => {
  const joined = (...pieces) =>
    fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 5 }).map((parts) => parts.join(''));
  const rule = joined('a', 'b', '.', '*', '**', '?', '/', '!', '[ab]', '[a-c]', '[!a]', '\\', ' ', '+', '#', 'é');
  const name = joined('a', 'b', 'c.', '+', ' ', 'é', '!', '#');
  const property = fc.property(
    fc.array(rule, { maxLength: 3 }),
    name,
    name,
    fc.boolean(),
    (lines, folder, file, isFolder) => {
      const read = readIgnoreRules('', lines.join('\n'));
      fc.pre(!read.rules.ignores(`${folder}/`));
      const path = `${folder}/${file}`;
      expect(isIgnored([read], path, isFolder)).toBe(read.rules.ignores(isFolder ? `${path}/` : path));
    },
  );
  fc.assert(property, { seed: 2, numRuns: 5000 });
});

it.each([
  [
    'a folder that a deeper file lets in again',
    { '.gitignore': 'build/\n*.c\n!kept.c\n', 'a/.gitignore': '!build/\n' },
  ],
  ['the same beside a rule that could match any name', { '.gitignore': 'bu*/\nx\\ y\n', 'a/.gitignore': '!bu*/\n' }],
  ['a rule that starts with a space', { '.gitignore': '*.c\n! kept.c\n', 'a/.gitignore': ' x.sdoc\n' }],
])('finds the files that git does, with %s', (_, rules) => {
  const names = ['x.sdoc', ' x.sdoc', 'kept.c', ' kept.c', 'other.c'];
  const folders = ['a', 'a/build', 'a/build/in', 'a/bu[1] *', 'build'];
  const paths = folders.flatMap((inside) => names.map((name) => `${inside}/${name}`));
  const root = folder({ ...rules, ...Object.fromEntries(paths.map((path) => [path, ''])) });
  git(root, 'init', '--quiet');
  const listed = git(root, 'ls-files', '-z', '--others', '--exclude-per-directory=.gitignore').split('\0');
  const { files } = walk(diskTree(root), '', { skipFolder: () => false, gitignore: true });
  expect(files.toSorted()).toEqual(listed.filter(Boolean).sort());
});
