import { basename } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readModel } from '../../../server/monitors/index.js';
import { readText } from '../../support/folders.js';
import { chance, SAMPLES, samples, times } from '../support.js';
import { expectCodeToAgree, randomRows } from './agreement.js';
import { policy, renamed, ticks } from './support.js';

const PATHS = samples(/\.er(?:v|te)$/);

/** With Robotable's stray bracket taken out. */
const all = () =>
  PATHS.map((path, n) => ({
    path,
    text: renamed(readText(SAMPLES, path).replace('<= maxY))', '<= maxY)'), `s${n}`),
  })).map(({ path, text }) => ({
    file: basename(path),
    text,
    subject: policy(text),
  }));

describe.skipIf(PATHS.length === 0)('the policies of easy-rv and easy-rte', () => {
  it('all load, but for the one with a stray bracket', () => {
    const errors = PATHS.flatMap((path) => readModel(path, readText(SAMPLES, path)).diagnostics).filter(
      ({ severity }) => severity === 'error',
    );
    expect(PATHS).toHaveLength(25);
    expect(errors).toMatchObject([
      { path: expect.stringContaining('Robotable'), line: 59, message: 'this ")" closes no bracket' },
    ]);
  });

  it('give C and Verilog that agree with the replay', () => {
    const product = policy(renamed(all().find(({ file }) => file === 'p1_and_p2_and_p3.erte').text, 'joined'), {
      product: true,
    });
    expect(expectCodeToAgree([...all().map(({ subject }) => subject), product], chance(31), 2600)).toBeGreaterThan(
      5000,
    );
  });

  it('are proved, or refuted by a trace that fails in its last tick, unless they have numbers for signals', () => {
    const files = { proved: [], refuted: [], unproved: [] };
    for (const { file, subject } of all().filter((each) => each.subject.prove)) {
      const { status, trace } = subject.prove();
      files[status].push(file);
      const rows = trace?.rows.flatMap(({ ticks: count, cells }) => times(count, () => cells));
      if (rows) expect(ticks(subject, rows).violated).toEqual([rows.length - 1]);
      expect(status === 'unproved').toBe(subject.json().signals.some(({ type }) => type !== 'bool'));
    }
    expect([files.proved.length, files.refuted.length, files.refuted.every((file) => file.includes('_and_'))]).toEqual([
      13,
      4,
      true,
    ]);
  });

  it('if proved, never fail on random traces, and leave their own output unchanged', () => {
    const random = chance(32);
    for (const { file, subject } of all().filter((each) => each.subject.prove?.().status === 'proved')) {
      const { output, violated } = ticks(subject, randomRows(random, subject, 3000));
      const again = ticks(
        subject,
        output.map((row) => row.slice(0, -1)),
      ).output;
      expect([file, violated, again.findIndex((row) => row.at(-1) === '1')]).toEqual([file, [], -1]);
    }
  });
});
