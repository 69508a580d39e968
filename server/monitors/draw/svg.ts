import { type Attributes, enclose, escapeHtml } from '../../markup/escape.js';
import type { Diagram, Layout } from '../../model/monitors.js';
import { FONT_SIZE, LINE_HEIGHT, labelSize, stateLines, wrap } from './sizes.js';

/** What replays showed, by the indices of transitions and states. */
export interface Marks {
  untaken: ReadonlySet<number>;
  /** The transitions that led to a violation, and the states that it came in. */
  path: ReadonlySet<number>;
  violated: ReadonlySet<number>;
}

const UNMARKED: Marks = { untaken: new Set(), path: new Set(), violated: new Set() };

/** XML has no way to write most control characters. */
const text = (value: string): string => escapeHtml(value.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd'));

const shape = (name: string, attributes: Attributes): string => enclose(name, attributes, '');
const OUTLINE = { fill: 'none', stroke: 'currentColor' };
/** From the middle of a line of text down to its baseline. */
const BASELINE = FONT_SIZE * 0.35;

function lines(texts: string[], x: number, top: number, anchor?: string): string {
  const y = (index: number) => (top + (index + 0.5) * LINE_HEIGHT + BASELINE).toFixed(1);
  return texts
    .map((line, index) => enclose('text', { x: x.toFixed(1), y: y(index), 'text-anchor': anchor }, text(line)))
    .join('');
}

function drawArrow(
  diagram: Diagram,
  { path, head, x, y, transitions }: Layout['arrows'][number],
  marks: Marks,
): [line: string, labels: string] {
  const classOf = (list: number[]) =>
    list.some((each) => marks.path.has(each))
      ? 'path'
      : list.length && list.every((each) => marks.untaken.has(each))
        ? 'untaken'
        : 'taken';
  const labels = transitions.map((index) => ({ index, label: diagram.transitions[index]?.label ?? '' }));
  const { width, height } = labelSize(diagram, transitions);
  let top = y - height / 2;
  const texts = labels.map(({ index, label }) => {
    const drawn = lines(wrap(label), x - width / 2, top);
    top += wrap(label).length * LINE_HEIGHT;
    return enclose('g', { class: classOf([index]) }, enclose('title', {}, text(label)) + drawn);
  });
  const line = shape('path', { d: path, class: 'line', ...OUTLINE }) + shape('path', { d: head });
  return [enclose('g', { class: classOf(transitions) }, line), texts.join('')];
}

function drawState(
  state: Diagram['states'][number],
  { x, y, width, height }: Layout['states'][number],
  violated: boolean,
): string {
  const box = (inset: number) =>
    shape('rect', {
      x: (x - width / 2 + inset).toFixed(1),
      y: (y - height / 2 + inset).toFixed(1),
      width: width - 2 * inset,
      height: height - 2 * inset,
      rx: 10 - inset,
      ...OUTLINE,
    });
  const texts = stateLines(state);
  const inner = box(0) + (state.marked ? box(3) : '') + lines(texts, x, y - (texts.length * LINE_HEIGHT) / 2, 'middle');
  return enclose('g', { class: violated ? 'state violated' : 'state' }, inner);
}

/** A drawing in the current colour. It stands by itself, and a page's styles can tell its marks by their classes. */
export function drawSvg(name: string, diagram: Diagram, layout: Layout, marks = UNMARKED): string {
  const { width, height } = layout;
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    viewBox: `0 0 ${width} ${height}`,
    width,
    height,
    // A page may shrink it this far, and scrolls it from there on.
    style: `min-width:${Math.round(width * 0.75)}px`,
    role: 'img',
    fill: 'currentColor',
    'font-family': 'ui-monospace, Menlo, Consolas, monospace',
    'font-size': FONT_SIZE,
  };
  const arrows = layout.arrows.map((arrow) => drawArrow(diagram, arrow, marks));
  const parts = [
    enclose('title', {}, text(`The automaton of ${name}`)),
    ...arrows.map(([line]) => line),
    ...arrows.map(([, labels]) => labels),
    ...diagram.states.map((state, index) =>
      drawState(state, layout.states[index] as Layout['states'][number], marks.violated.has(index)),
    ),
  ];
  return enclose('svg', attributes, parts.join(''));
}
