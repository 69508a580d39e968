import { expect, it } from 'vitest';
import { faults, read } from './read.js';

const files = ({ value }) => value.coverage.map(({ file, lines }) => `${file} ${lines.map((pair) => pair.join('x'))}`);
const line = (number, count, more) => ({ line_number: number, count, ...more });

it('reads lcov', () => {
  const reading = read(
    'TN:',
    'SF:/ci/a.c',
    'FN:1,f',
    'DA:2,0',
    'DA:1,3,c2hh',
    'DA:1,1',
    'BRDA:1,0,0,-',
    'end_of_record',
    'SF:b.c',
    'DA:9,1e3',
    'end_of_record',
  );
  expect([files(reading), faults(reading)]).toEqual([['/ci/a.c 1x4,2x0', 'b.c 9x1000'], []]);
});

it('leaves out an lcov record that is faulty or cut off', () => {
  const reading = read(
    'SF:a.c',
    'DA:1,x',
    'DA:2',
    'end_of_record',
    'SF:b.c',
    'DA:1,1',
    'end_of_record',
    'SF:c.c',
    'DA:1,1',
  );
  expect(files(reading)).toEqual(['b.c 1x1']);
  expect(faults(reading)).toEqual([
    '2 error bad-report: this line should read DA:line,count',
    '8 error bad-report: the record of c.c is cut off: it has no end_of_record',
  ]);
});

it("reads gcov's JSON, one object a line, from the folder that it was compiled in", () => {
  const unit = (file) =>
    JSON.stringify({
      current_working_directory: '/ci/build',
      files: [{ file, lines: [line(3, 1), line(3, 2), line(4, 0)] }],
    });
  expect(files(read(unit('../src/a.c'), unit('/usr/b.h')))).toEqual(['/ci/src/a.c 3x3,4x0', '/usr/b.h 3x3,4x0']);
});

it("reads gcovr's JSON without the lines that it excludes", () => {
  const lines = [line(1, 1), line(2, 0, { 'gcovr/noncode': true }), line(3, 0, { 'gcovr/excluded': true })];
  expect(files(read(JSON.stringify({ files: [{ file: 'a.c', lines }] }, null, 2)))).toEqual(['a.c 1x1']);
});

it.each([
  ['{\n"files": [\n{"file": "a', /^3 error bad-report: the report is cut off or is not valid JSON/],
  ['{"name": "a"}', /^1 error bad-report: this JSON has no list of files/],
  ['{"files": [{"file": "a.c", "lines": [null]}]}', /^1 error bad-report: file 1 of this report lacks/],
])('reports %j', (text, fault) => {
  expect([files(read(text)), faults(read(text))]).toEqual([[], [expect.stringMatching(fault)]]);
});
