import { atMargin, skipWhile } from '../lines.js';
import { type BlockReader, expectBlank, faulty } from '../state.js';
import { toColumns } from '../width.js';
import { type Cell, type Drawn, makeTable, readCell } from './table.js';

const BORDER = /^\+-[-+]+-\+$/;
const HEADER_BORDER = /^\+=[=+]+=\+$/;

/** The rows and columns of the lines around a cell. */
interface Box {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

/** The cells in reading order, or the index of the line at which the drawing stops making sense. */
function findBoxes(grid: readonly Drawn[], width: number): Box[] | number {
  // A sound table needs a few looks at each character. The limit keeps a tangle of corners from taking long.
  let looks = 50 * width * grid.length;
  const at = (row: number, column: number) => (looks-- > 0 ? grid[row]?.columns[column] : undefined);
  const isAcross = (found: string | undefined) => found === '-' || found === '=' || found === '+';
  const isDown = (found: string | undefined) => found === '|' || found === '+';

  function hasBottom(row: number, left: number, right: number): boolean {
    for (let column = left + 1; column < right; column++) if (!isAcross(at(row, column))) return false;
    return at(row, left) === '+';
  }

  function trace(top: number, left: number): Box | undefined {
    if (at(top, left) !== '+') return undefined;
    for (let right = left + 1; isAcross(at(top, right)); right++) {
      if (at(top, right) !== '+') continue;
      for (let bottom = top + 1; isDown(at(bottom, right)) && isDown(at(bottom, left)); bottom++) {
        if (at(bottom, right) === '+' && hasBottom(bottom, left, right)) return { top, left, bottom, right };
      }
    }
    return undefined;
  }

  const boxes: Box[] = [];
  const filledTo = new Array<number>(width - 1).fill(0);
  for (let row = 0; row < grid.length - 1; row++) {
    for (let column = 0; column < width - 1; column++) {
      if (filledTo[column] !== row) continue;
      const box = trace(row, column);
      if (!box || filledTo.slice(box.left, box.right).some((filled) => filled !== row)) return row;
      filledTo.fill(box.bottom, box.left, box.right);
      boxes.push(box);
    }
  }
  return boxes;
}

/** Each of these places with its position among them. */
const ranks = (places: number[]): Map<number, number> =>
  new Map([...new Set(places)].sort((a, b) => a - b).map((place, rank) => [place, rank]));

export const readGridTable: BlockReader = (lines, start, first, state) => {
  if (!BORDER.test(first.text)) return undefined;
  const end = skipWhile(lines, start, (line) => /^[+|]/.test(atMargin(line)));
  const source = lines.slice(start, end);
  const fail = (row: number, cause: string) => ({
    pieces: [faulty(source, `This grid table is malformed: ${cause}.`, state, source[row])],
    end,
  });
  const width = first.text.length;
  const grid = source.map(({ text, number }) => ({ columns: toColumns(text), number }));
  const uneven = grid.findIndex(({ columns }) => columns.length !== width);
  if (uneven >= 0) return fail(uneven, `this line is ${grid[uneven]?.columns.length} columns wide, not ${width}`);
  const last = source.at(-1)?.text ?? '';
  if (source.length < 3 || !(BORDER.test(last) || HEADER_BORDER.test(last))) {
    return fail(source.length - 1, 'it has no bottom border');
  }
  const boxes = findBoxes(grid, width);
  if (typeof boxes === 'number') return fail(boxes, 'the borders of a cell below this line do not meet');

  const rowOf = ranks(boxes.flatMap((box) => [box.top, box.bottom]));
  const columnOf = ranks(boxes.flatMap((box) => [box.left, box.right]));
  const between = (rank: Map<number, number>, from: number, to: number) => (rank.get(to) ?? 0) - (rank.get(from) ?? 0);
  const rows = Array.from({ length: rowOf.size - 1 }, (): Cell[] => []);
  for (const { top, left, bottom, right } of boxes) {
    rows[rowOf.get(top) ?? 0]?.push({
      children: readCell(grid.slice(top + 1, bottom), left + 1, right, state),
      colspan: between(columnOf, left, right),
      rowspan: between(rowOf, top, bottom),
    });
  }
  expectBlank(lines[end], 'table', state);
  const headerRows = rowOf.get(source.findIndex((line) => HEADER_BORDER.test(line.text))) ?? 0;
  return { pieces: [makeTable(rows, headerRows)], end };
};
