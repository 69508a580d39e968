import { type Element, element, type Piece } from '../../tree.js';
import { dedent, type Line, toLine } from '../lines.js';
import type { State } from '../state.js';

export interface Cell {
  children: Piece[];
  colspan?: number;
  rowspan?: number;
}

const span = (count: number | undefined): number | undefined => (count === 1 ? undefined : count);

export function makeTable(rows: readonly Cell[][], headerRows: number, stubColumns = 0): Element {
  const made = rows.map((cells, row) =>
    element(
      'tr',
      cells.map(({ children, colspan, rowspan }, column) =>
        element(row < headerRows || column < stubColumns ? 'th' : 'td', children, {
          colspan: span(colspan),
          rowspan: span(rowspan),
        }),
      ),
    ),
  );
  const parts = [element('thead', made.slice(0, headerRows)), element('tbody', made.slice(headerRows))];
  return element(
    'table',
    parts.filter((part) => part.children.length > 0),
  );
}

/** A line of a drawn table, cut into columns. */
export interface Drawn {
  columns: string[];
  number: number;
}

/** Reads the blocks in a rectangle of a drawn table. */
export function readCell(rows: readonly Drawn[], left: number, right: number, state: State): Piece[] {
  const lines: Line[] = rows.map(({ columns, number }) => toLine(columns.slice(left, right).join(''), number));
  return state.blocks(dedent(lines));
}

/** Short rows are filled up with empty cells, so a small text could otherwise make a huge table. */
export const isTooSparse = (cells: number, lines: readonly Line[]): boolean =>
  cells > 1000 + lines.reduce((size, line) => size + line.text.length, 0);

export const TOO_SPARSE = 'This table has far more columns than its rows fill.';
