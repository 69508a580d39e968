import type { Viz } from '@viz-js/viz';
import type { Diagram, Layout } from '../../model/monitors.js';
import { once } from '../../model/once.js';
import { labelSize, sizeOf, stateLines } from './sizes.js';

/** Past these a drawing is slow to make and too dense to read. */
export const MOST_DRAWN = { states: 60, transitions: 200 };
/** The width of a page's text. */
const COLUMN = 700;
/** With more states, a drawing from left to right is not worth trying. */
const MOST_ACROSS = 12;
const MARGIN = 8;
const POINTS_PER_INCH = 72;

/** What is used of Graphviz's JSON. */
interface Placed {
  bb: string;
  objects: { name: string; pos: string }[];
  edges?: { id: string; pos?: string; lp?: string }[];
}

type Point = [x: number, y: number];

const round = (value: number): number => Math.round(value * 10) / 10;

function arrowHead([baseX, baseY]: Point, [x, y]: Point): string {
  const [acrossX, acrossY] = [(y - baseY) * 0.45, (baseX - x) * 0.45];
  const corner = (side: number) => `${round(baseX + side * acrossX)} ${round(baseY + side * acrossY)}`;
  return `M${x} ${y}L${corner(1)}L${corner(-1)}Z`;
}

/** Graphviz is given only sizes, so users' text never passes through it. */
function place(viz: Viz, diagram: Diagram, direction: 'LR' | 'TB'): Layout {
  const boxes = diagram.states.map((state) => {
    const { width, height } = sizeOf(stateLines(state));
    return { width: width + 28, height: height + 18 };
  });
  const pairs = new Map<string, number[]>();
  for (const [index, { from, to }] of diagram.transitions.entries())
    pairs.set(`s${from} -> s${to}`, [...(pairs.get(`s${from} -> s${to}`) ?? []), index]);
  const entries = diagram.states.flatMap(({ initial }, state) => (initial ? [state] : []));
  const arrows = [...entries.map((state): [string, number[]] => [`i${state} -> s${state}`, []]), ...pairs];
  const labelOf = (transitions: number[]) => {
    const { width, height } = labelSize(diagram, transitions);
    const size = `width="${width + 12}" height="${height + 6}"`;
    return transitions.length
      ? `label=<<table border="0" cellpadding="0" cellspacing="0" ${size}><tr><td></td></tr></table>>`
      : '';
  };
  const source = [
    `digraph { rankdir=${direction}; nodesep=0.25; ranksep=0.25; edge [arrowsize=0.7]`,
    'node [shape=box, style=rounded, fixedsize=true, label=""]',
    ...boxes.map(
      ({ width, height }, state) => `s${state} [width=${width / POINTS_PER_INCH}, height=${height / POINTS_PER_INCH}]`,
    ),
    ...entries.map((state) => `i${state} [shape=point, width=0.01]; { rank=source; i${state} }`),
    ...arrows.map(([ends, transitions], index) => `${ends} [id=${index} ${labelOf(transitions)}]`),
    '}',
  ];
  const { bb, objects, edges = [] } = viz.renderJSON(source.join('\n')) as Placed;
  const [left = 0, bottom = 0, right = 0, top = 0] = bb.split(',').map(Number);
  const point = (text = '0,0'): Point => {
    const [x = 0, y = 0] = text.split(',').slice(-2).map(Number);
    return [round(x - left + MARGIN), round(top - y + MARGIN)];
  };
  return {
    width: Math.ceil(right - left + 2 * MARGIN),
    height: Math.ceil(top - bottom + 2 * MARGIN),
    states: boxes.map((box, state) => {
      const [x, y] = point(objects.find(({ name }) => name === `s${state}`)?.pos);
      return { x, y, ...box };
    }),
    arrows: edges.map(({ id, pos = '', lp }) => {
      const [tip = point(), start = tip, ...curve] = pos.split(' ').map(point);
      const [x, y] = point(lp);
      const path = `M${start.join(' ')}C${curve.flat().join(' ')}`;
      return { path, head: arrowHead(curve.at(-1) ?? start, tip), x, y, transitions: arrows[Number(id)]?.[1] ?? [] };
    }),
  };
}

/** Across the page, Graphviz leaves too little room for the label of a loop. */
function labelsCollide(diagram: Diagram, { arrows }: Layout): boolean {
  const boxes = arrows
    .filter(({ transitions }) => transitions.length)
    .map(({ x, y, transitions }) => ({ x, y, ...labelSize(diagram, transitions) }));
  return boxes.some((a, index) =>
    boxes
      .slice(0, index)
      .some((b) => 2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height),
  );
}

/** Gives a function that lays a diagram out, unless it is too large. */
export const loadLayout = once(async () => {
  const viz = await (await import('@viz-js/viz')).instance();
  return (diagram: Diagram): Layout | undefined => {
    if (diagram.states.length > MOST_DRAWN.states || diagram.transitions.length > MOST_DRAWN.transitions)
      return undefined;
    if (diagram.states.length > MOST_ACROSS) return place(viz, diagram, 'TB');
    const across = place(viz, diagram, 'LR');
    const legible = !labelsCollide(diagram, across);
    if (legible && across.width <= COLUMN) return across;
    const down = place(viz, diagram, 'TB');
    return legible && across.width < down.width ? across : down;
  };
});
