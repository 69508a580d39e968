import { eastAsianWidth } from 'get-east-asian-width';
import type { Diagram } from '../../model/monitors.js';

// Drawings use a monospace font, so that a text's size is known without measuring it.

export const FONT_SIZE = 11;
export const LINE_HEIGHT = 14;
const CHARACTER_WIDTH = FONT_SIZE * 0.61;
const WRAP_AT = 30;
const MOST_LINES = 6;

/** A label as a few short lines. The lines after the first are indented. */
export function wrap(label: string): string[] {
  const lines: string[] = [];
  for (const word of label.match(/\S{1,60}/gu) ?? []) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < WRAP_AT) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(last === undefined ? word : `\u00a0\u00a0${word}`);
  }
  return lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), '\u00a0\u00a0…'] : lines;
}

export const stateLines = ({ name, note }: Diagram['states'][number]): string[] => [...wrap(name), ...wrap(note ?? '')];

const columns = (line: string): number =>
  [...line].reduce((sum, sign) => sum + eastAsianWidth(sign.codePointAt(0) as number), 0);

export const sizeOf = (lines: string[]) => ({
  width: Math.ceil(Math.max(0, ...lines.map(columns)) * CHARACTER_WIDTH),
  height: lines.length * LINE_HEIGHT,
});

/** Of the labels of these transitions, one below the other. */
export const labelSize = (diagram: Diagram, transitions: number[]) =>
  sizeOf(transitions.flatMap((index) => wrap(diagram.transitions[index]?.label ?? '')));
