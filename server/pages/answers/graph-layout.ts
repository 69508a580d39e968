export interface Vertex {
  key: string;
  /** Every arrow runs from a lower column to a higher one. The middle one is 0. */
  column: number;
}

export interface Arrow {
  from: string;
  to: string;
}

const BOX = { width: 196, height: 50 };
const GAP = { x: 104, y: 12 };
const MARGIN = 12;

/** Puts boxes in columns, each near those that point at it, and joins them with curves. */
export function layOut<V extends Vertex, A extends Arrow>(vertices: readonly V[], arrows: readonly A[]) {
  const columns = [...new Set(vertices.map(({ column }) => column))]
    .sort((a, b) => a - b)
    .map((column) => vertices.filter((vertex) => vertex.column === column));
  const step = BOX.height + GAP.y;
  const tallest = Math.max(...columns.map((column) => column.length));
  const boxes = new Map<string, V & { x: number; y: number }>();
  columns.forEach((column, place) => {
    const pull = ({ key }: V): number => {
      const heights = arrows.flatMap(({ from, to }) => (to === key ? (boxes.get(from)?.y ?? []) : []));
      return heights.length > 0 ? heights.reduce((sum, y) => sum + y) / heights.length : tallest * step;
    };
    const top = MARGIN + ((tallest - column.length) * step) / 2;
    const ordered = column.map((vertex) => ({ vertex, pull: pull(vertex) })).sort((a, b) => a.pull - b.pull);
    ordered.forEach(({ vertex }, row) => {
      boxes.set(vertex.key, { ...vertex, x: MARGIN + place * (BOX.width + GAP.x), y: top + row * step });
    });
  });
  const curves = arrows.flatMap((arrow) => {
    const [from, to] = [boxes.get(arrow.from), boxes.get(arrow.to)];
    if (!from || !to) return [];
    const [x1, y1, x2, y2] = [from.x + BOX.width, from.y + BOX.height / 2, to.x, to.y + BOX.height / 2];
    const bend = GAP.x / 2;
    const path = `M${x1} ${y1}C${x1 + bend} ${y1} ${x2 - bend} ${y2} ${x2} ${y2}`;
    // Curves fan out from the middle column, so there is room for a label at the outer end.
    const label = from.column < 0 ? { x: x1 + 6, y: y1, anchor: 'start' } : { x: x2 - 10, y: y2, anchor: 'end' };
    const rises = from.column < 0 ? y1 <= y2 : y2 <= y1;
    return [{ ...arrow, path, ...label, y: label.y + (rises ? -6 : 14) }];
  });
  return {
    width: 2 * MARGIN + columns.length * (BOX.width + GAP.x) - GAP.x,
    height: 2 * MARGIN + tallest * step - GAP.y,
    box: BOX,
    boxes: [...boxes.values()],
    curves,
  };
}
