import { expect, it } from 'vitest';
import { file, node, verified } from './project.js';

const CODE = 'int f(int a)\n{\n\tif (a)\n\t\treturn 1;\n\treturn 0;\n}\nvoid t(struct kunit *test) {}\n';
const record = (path, counts) =>
  `SF:${path}\n${Object.entries(counts)
    .map((pair) => `DA:${pair}\n`)
    .join('')}end_of_record\n`;

it('counts each line of the implementation once, over all reports', async () => {
  const links = [
    file('src/a.c', { FUNCTION: 'f' }),
    file('src/a.c', { LINE_RANGE: '3, 4' }),
    file('src/a.c', { FUNCTION: 't' }),
  ];
  const { of, graph } = await verified([node('A', {}, ...links), node('B', {}, file('src/b.c'))], {
    'src/a.c': CODE,
    'src/b.c': CODE,
    'one.lcov': record('/ci/src/a.c', { 1: 1, 3: 1, 4: 0, 5: 0, 7: 1 }) + record('/ci/lib/b.c', { 1: 1 }),
    'two.lcov': record('../src/a.c', { 1: 2, 5: 2 }),
  });
  expect([of('A').exercised, of('B').exercised]).toEqual([{ lines: 4, run: 3 }, undefined]);
  expect(graph.sources.get('src/a.c').hits.get(1)).toBe(3);
});

it("tells the project's file from another with the same ending, or else says that it cannot", async () => {
  const both = record('/ci/a.c', { 1: 0 }) + record('/opt/a.c', { 1: 1 });
  const open = (report) => verified([node('A', {}, file('a.c'))], { 'a.c': CODE, 'b.c': CODE, 'lcov.info': report });
  expect((await open(both + record('/ci/b.c', { 1: 1 }))).of('A').exercised).toEqual({ lines: 1, run: 0 });
  const { of, faults } = await open(both);
  expect([of('A').exercised, faults]).toEqual([
    undefined,
    ['lcov.info:4 ambiguous-result: /ci/a.c, /opt/a.c could each be a.c, so none counts'],
  ]);
});
