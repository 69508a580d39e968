import { atMargin, isBlank, type Line, skipWhile, written } from '../lines.js';
import { type BlockReader, expectBlank, faulty } from '../state.js';
import { toColumns } from '../width.js';
import { type Cell, type Drawn, isTooSparse, makeTable, readCell, TOO_SPARSE } from './table.js';

const TOP = /^=+ [ =]+$/;
const isBorder = (line: Line): boolean => /^=[ =]*$/.test(atMargin(line));
const isUnderline = (line: Line): boolean => /^-[ -]*$/.test(atMargin(line));

type Range = [left: number, right: number];

const rangesOf = (border: string): Range[] =>
  [...border.matchAll(/[=-]+/g)].map(({ 0: run, index }) => [index, index + run.length]);

interface Row {
  lines: Drawn[];
  /** From the underline, if the row has one that joins columns. */
  ranges?: Range[];
}

const isEmpty = (line: Drawn, left: number, right: number): boolean =>
  line.columns.slice(left, right).every((column) => column === ' ');

/** A row starts at each line with text in the first column, and after each border. */
function splitRows(source: readonly Line[], firstColumn: number): { rows: Row[]; headerRows: number } {
  const rows: Row[] = [];
  let headerRows = 0;
  let open: Row | undefined;
  for (const [index, line] of source.entries()) {
    if (isBorder(line) || isUnderline(line)) {
      if (open) open.ranges = rangesOf(line.text);
      if (isBorder(line) && index < source.length - 1) headerRows = rows.length;
      open = undefined;
    } else if (open || line.text) {
      const drawn = { columns: toColumns(written(line)), number: line.number };
      if (!open || !isEmpty(drawn, 0, firstColumn)) {
        open = { lines: [] };
        rows.push(open);
      }
      open.lines.push(drawn);
    }
  }
  return { rows, headerRows };
}

/** The table ends at the first border before a blank line, and at its third border at the latest. */
function findEnd(lines: readonly Line[], start: number): number | undefined {
  const second = skipWhile(lines, start + 1, (line) => !isBorder(line));
  if (second === lines.length) return undefined;
  if (isBlank(lines[second + 1])) return second + 1;
  return Math.min(skipWhile(lines, second + 1, (line) => !isBorder(line)) + 1, lines.length);
}

export const readSimpleTable: BlockReader = (lines, start, first, state) => {
  if (!TOP.test(first.text)) return undefined;
  const end = findEnd(lines, start) ?? skipWhile(lines, start, (line) => line.text);
  const source = lines.slice(start, end);
  const fail = (cause: string, place?: { number: number }) => ({
    pieces: [faulty(source, `This simple table is malformed: ${cause}.`, state, place)],
    end,
  });
  const bottom = source.at(-1);
  if (source.length < 3 || !bottom || !isBorder(bottom)) return fail('it has no bottom border');
  const columns = rangesOf(first.text);
  if (isTooSparse(columns.length * source.length, source)) return { pieces: [faulty(source, TOO_SPARSE, state)], end };
  const { rows, headerRows } = splitRows(source, columns[0]?.[1] ?? 0);

  const starts = new Map(columns.map(([left], index) => [left, index]));
  const ends = new Map(columns.map(([, right], index) => [right, index]));
  const spanOf = ([left, right]: Range) => (ends.get(right) ?? Number.NaN) - (starts.get(left) ?? Number.NaN) + 1;
  for (const { lines: drawn, ranges = columns } of rows) {
    if (ranges.reduce((sum, range) => sum + spanOf(range), 0) !== columns.length) {
      return fail('the line below this row does not match the columns', drawn.at(-1));
    }
    const inGap = (line: Drawn) =>
      ranges.some(([, right], index) => !isEmpty(line, right, ranges[index + 1]?.[0] ?? 0));
    const stray = drawn.find(inGap);
    if (stray) return fail('this line has text between two columns', stray);
  }

  const cells = rows.map(({ lines: drawn, ranges = columns }) =>
    ranges.map(
      (range, index): Cell => ({
        children: readCell(drawn, range[0], index === ranges.length - 1 ? Infinity : range[1], state),
        colspan: spanOf(range),
      }),
    ),
  );
  expectBlank(lines[end], 'table', state);
  return { pieces: [makeTable(cells, headerRows)], end };
};
