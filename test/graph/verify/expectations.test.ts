import { expect, it } from 'vitest';
import { node, parent, verified } from './project.js';

const test = (uid, title, ...parents) => node(uid, { type: 'TEST_CASE', title }, ...parents.map((id) => parent(id)));
const summary = ({ expectations }) =>
  expectations.map(({ id = '-', depth, covered }) => `${' '.repeat(depth)}${id} ${covered}`);

const STATEMENT = `1. Not yet.
Function’s expectations:
1. It shall wait no more than
   100. This is in ms, at
   3.3 V.
2. When open:
   2.1. it shall stop;
   2.2 when stopped:
      2.2.1. it shall say so.
3. When shut:
3.1. it shall lock;
3.2. it shall sleep.
[SAFE-1] - It shall not pinch.
- It shall be quiet.

Assumptions of Use:
4. The power is on.
Return:
- 0`;

it('covers an item that a test names, or whose sub-items are all covered', async () => {
  const { of, faults } = await verified([
    node('A', { statement: STATEMENT }),
    test('T', 'door 1 FE_2.1, FE_2.2.1, FE_3.2 and SAFE-1.', 'A'),
  ]);
  expect(faults).toEqual([]);
  expect(summary(of('A'))).toEqual([
    '1 false',
    '2 true',
    ' 2.1 true',
    ' 2.2 true',
    '  2.2.1 true',
    '3 false',
    ' 3.1 false',
    ' 3.2 true',
    'SAFE-1 true',
    '- false',
  ]);
  expect(of('A').expectations[0].text).toBe('It shall wait no more than 100. This is in ms, at 3.3 V.');
  expect(of('A').expectations[2].tests).toEqual(of('A').tests);
});

it('gives the items after a name to that requirement, and warns of one that does not exist', async () => {
  const statement = "Function's expectations:\n1. One.\n2. Two.";
  const nodes = [
    node('A', { title: 'open', statement }),
    node('B', { title: 'shut', statement }),
    test('T', 'open FE_1, shut FE_2, FE_7', 'A', 'B'),
  ];
  const { of, faults } = await verified(nodes);
  expect([summary(of('A')), summary(of('B'))]).toEqual([
    ['1 true', '2 false'],
    ['1 false', '2 true'],
  ]);
  expect(faults).toEqual([
    expect.stringMatching(/^spec.sdoc:\d+ unknown-expectation: this test names FE_7, which is no expectation of B$/),
  ]);
});

it.each([
  ['free lines', ['SPDX-Req-Text:', '', "Function's expectations:", '1. One', '   more.', '2. Two.'], [5, 7]],
  ['a first line', ["SPDX-Req-Text: Function's expectations: 1. One.", '', '2. Two.'], [2, 4]],
  [
    'repeated tags',
    [
      "SPDX-Req-Text: Function's",
      'SPDX-Req-Text:_ expectations:',
      'SPDX-Req-Text: 1. One',
      'SPDX-Req-Text:_ more.',
      'SPDX-Req-Text: 2. Two.',
    ],
    [4, 6],
  ],
])('finds the lines of items in a comment with %s', async (_, lines, expected) => {
  const code = `${['SPDX-Req-ID: a1', ...lines].map((line) => `// ${line}\n`).join('')}int f(void) {}\n`;
  const { of } = await verified([], { 'a.c': code });
  expect(of('a1').expectations.map(({ at }) => `${at.path}:${at.line}`)).toEqual(expected.map((line) => `a.c:${line}`));
});
