import { expect, it } from 'vitest';
import { maskMatcher } from '../../server/files/masks.js';

const PATHS = ['a.sdoc', 'docs/a.sdoc', 'docs/deep/b.sdoc', 'lib/docs/c.sdoc', 'mydocs/d.py', 'docs (old)/e.py'];

it.each([
  ['**', PATHS],
  ['/docs/*', ['docs/a.sdoc']],
  ['/docs/*.sdoc', ['docs/a.sdoc']],
  ['/docs/**', ['docs/a.sdoc', 'docs/deep/b.sdoc']],
  ['./docs', ['docs/a.sdoc', 'docs/deep/b.sdoc']],
  ['\\docs\\deep\\**', ['docs/deep/b.sdoc']],
  ['docs/', ['docs/a.sdoc', 'docs/deep/b.sdoc', 'lib/docs/c.sdoc']],
  ['**/docs/**', ['docs/a.sdoc', 'docs/deep/b.sdoc', 'lib/docs/c.sdoc']],
  ['/docs/**.sdoc', ['docs/a.sdoc', 'docs/deep/b.sdoc']],
  ['*.py', ['mydocs/d.py', 'docs (old)/e.py']],
  ['docs (old)/*', ['docs (old)/e.py']],
])('%s', (mask, matched) => {
  expect(PATHS.filter(maskMatcher([mask]))).toEqual(matched);
});
