import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isIgnored, readIgnoreRules } from '../../server/files/gitignore.js';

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
