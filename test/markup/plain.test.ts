import fc from 'fast-check';
import { expect, it } from 'vitest';
import { findMarks } from '../../server/markup/marks.js';
import { parse } from '../../server/markup/parse.js';
import { render } from '../../server/markup/render.js';
import { isPlainRst, renderPlainRst } from '../../server/markup/rst/plain.js';

const context = { idPrefix: 'p-', headingLevel: 2, link() {}, image() {}, equation() {} };
const USUAL = ['word', 'The', 'a', 'i', '12', 'größe', '日本', ' ', ' ', ' ', '\n', '\n\n', '\n- ', '\n\n- ', '. '];
const SPANS = [' **b c** ', ' *e* ', ' ``x_y|z`` ', ' **', '** ', ' *', '* ', ' ``', '`` '];
const ODD = [
  ...'*`_|[]\\:@.,;!?()<>&"\'-+=#/\t\r\u00a0\u2003\u3000•',
  '::',
  '..',
  'http://x.y',
  'mailto:a',
  '  ',
  '__',
];
const piece = fc.oneof(
  { arbitrary: fc.constantFrom(...USUAL), weight: 8 },
  { arbitrary: fc.constantFrom(...SPANS), weight: 2 },
  { arbitrary: fc.constantFrom(...ODD), weight: 2 },
);

it('takes a text for plain only if the parser finds no mark or fault in it, and renders it alike', () => {
  const texts = fc
    .sample(fc.array(piece, { maxLength: 9, size: 'max' }), { seed: 9, numRuns: 60_000 })
    .map((pieces, index) => `${['word', '- a', '**b**', ''][index % 4]}${pieces.join('')}${index % 3 ? '\n' : ''}`)
    .filter(isPlainRst);
  expect(texts.length).toBeGreaterThan(5000);
  const differing = texts.filter((text) => {
    const { pieces, faults } = parse('RST', text);
    return faults.length || findMarks(pieces).length || render(pieces, context).html !== renderPlainRst(text);
  });
  expect(differing).toEqual([]);
});

it.each([
  'The **pump** shall stop\nwhen ``max_level`` is reached.\n',
  'It shall:\n\n- stop\n- warn the *operator*\n\nat once.\n',
])('recognises %j', (text) => {
  expect(isPlainRst(text)).toBe(true);
});
