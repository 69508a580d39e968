import fc from 'fast-check';
import { expect, it } from 'vitest';
import { abridge, lineDiff, wordDiff } from '../../server/files/text-diff.js';

const MARKS = { same: ['', ''], added: ['{', '}'], removed: ['[', ']'] };
const marked = (pieces) => pieces.map(({ kind, text }) => MARKS[kind].join(text)).join('');

it.each([
  ['It shall stop.', 'It shall never stop.', 'It shall {never} stop.'],
  ['It shall never stop.', 'It shall stop.', 'It shall [never] stop.'],
  ['It shall stop now.', 'It shall stop.', 'It shall stop [now].'],
  ['within 2.5 s', 'within 2.6 s', 'within [2.5]{2.6} s'],
  ['x <= 5', 'x < 5', 'x < [=] 5'],
  ['one two\nthree', 'one\ntwo four', 'one\ntwo [three]{four}'],
  ['Насос должен стоять', 'Насос может стоять', 'Насос [должен]{может} стоять'],
  ['系统应停止', '系统应启动', '系统应[停止]{启动}'],
  ['', 'new', '{new}'],
])('marks the words from %j to %j', (before, after, wanted) => {
  expect(marked(wordDiff(before, after))).toBe(wanted);
});

it('loses and invents nothing but white space', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '1', '.', ' ', '\n', '語', '😀'), maxLength: 30 });
  const bare = (value) => value.replace(/\s/g, '');
  const property = fc.property(text, text, (before, after) => {
    const side = (skipped) => wordDiff(before, after).flatMap(({ kind, text }) => (kind === skipped ? [] : text));
    expect([side('added'), side('removed')].map((parts) => bare(parts.join('')))).toEqual([bare(before), bare(after)]);
  });
  fc.assert(property, { seed: 8, numRuns: 500 });
});

it('shortens only what stays', () => {
  const [long, longer] = ['word '.repeat(200), 'other '.repeat(200)];
  const text = marked(abridge(wordDiff(`${long}old ${long}`, `${long}${longer}${long}`)));
  expect(text).toMatch(/^… (word )+\[old\]\{(other ){199}other\}( word)+ …$/);
  expect(text.match(/word/g).length).toBeLessThan(70);
});

it('gives every line where too many differ to pair them', () => {
  const lines = (word) => Array.from({ length: 1100 }, (_, index) => `${word} ${index}\n`).join('');
  const [hunk, ...rest] = lineDiff(lines('old'), lines('new'));
  expect([hunk.lines.length, hunk.lines[0], hunk.lines.at(-1), rest]).toEqual([2200, '-old 0', '+new 1099', []]);
});
