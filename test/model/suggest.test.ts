import { expect, it } from 'vitest';
import { nearest } from '../../server/model/suggest.js';

it.each([
  ['STATMENT', 'STATEMENT'],
  ['TITEL', 'TITLE'],
  ['status', 'STATUS'],
  ['REQ-l2', 'REQ-12'],
  ['OWNER', undefined],
])('takes %s for %s', (word, meant) => {
  expect(nearest(word, ['STATUS', 'STATEMENT', 'TITLE', 'REQ-1', 'REQ-12'])).toBe(meant);
});
