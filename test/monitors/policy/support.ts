import { expect } from 'vitest';
import { emptySetup } from '../../../server/model/monitors.js';
import { TraceReplay } from '../../../server/monitors/trace/index.js';
import { model } from '../support.js';

/** A file with a line for its signals, and each policy's body on the lines from 4 on. */
const file = (keyword, name, signals, bodies) =>
  [
    `${keyword} ${name};`,
    `interface of ${name} { ${signals} }`,
    ...bodies.map((body, n) => `policy P${n} of ${name} {\n${body}\n}`),
  ].join('\n');

export const erte = (signals, ...bodies) => file('function', 'f', signals, bodies);
export const erv = (signals, ...bodies) => file('monitor', 'f', signals, bodies);

/** Under another name, so that several can be built together. */
export const renamed = (text, name) => text.replace(/\b(function|monitor|of) \w+(?=\s*[;{])/g, `$1 ${name}`);

export const policy = (text, options = {}) => model('f.erte', text, options);

export const columnsOf = (subject) =>
  subject
    .json()
    .signals.flatMap((signal) =>
      signal.size === null
        ? [{ ...signal, column: signal.name }]
        : signal.initial.map((_, index) => ({ ...signal, column: `${signal.name}[${index}]` })),
    );

/** Replays rows of signals in their declared order. Each row of output has no number, and `violated` lists ticks from 0. */
export function ticks(subject, rows) {
  const running = new TraceReplay(subject, emptySetup(), 'trace.csv');
  const [output, violated] = [[], new Set()];
  running.tally.output = (cells) => output.push(cells.slice(1));
  running.tally.violate = (describe) => violated.add(describe().line - 2);
  running.write(`${[columnsOf(subject).map(({ column }) => column), ...rows].join('\n')}\n`);
  expect(running.end().diagnostics).toEqual([]);
  return { output: output.slice(1), violated: [...violated] };
}

/** For rows written as `0 1, 1 1`. */
export const corrected = (text, rows, options = {}) =>
  ticks(
    policy(text, options),
    rows.split(', ').map((row) => row.split(' ')),
  )
    .output.map((row) => row.join(' '))
    .join(', ');
