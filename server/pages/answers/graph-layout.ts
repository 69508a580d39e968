export interface Vertex {
  key: string;
  /** Every arrow runs from a lower column to a higher one. */
  column: number;
}

export interface Arrow {
  from: string;
  to: string;
}

export const BOX = { width: 208, height: 50 };
const GAP = { x: 64, y: 12 };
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
    const bend = GAP.x * 0.6;
    const path = `M${x1} ${y1}C${x1 + bend} ${y1} ${x2 - bend} ${y2} ${x2} ${y2}`;
    return [{ ...arrow, path, x: (x1 + x2) / 2, y: (y1 + y2) / 2 }];
  });
  return {
    width: 2 * MARGIN + columns.length * (BOX.width + GAP.x) - GAP.x,
    height: 2 * MARGIN + tallest * step - GAP.y,
    box: BOX,
    boxes: [...boxes.values()],
    curves,
  };
}
