import { expect, it, vi } from 'vitest';
import { describeDiagnostics } from '../../server/cli/output.js';
import { withProgress } from '../../server/cli/progress.js';

/** What is written while work reports a step every 300 ms. */
async function shown(isTTY, steps, columns = 80) {
  vi.stubEnv('TERM', 'xterm');
  const written = [];
  let time = 0;
  async function work(progress) {
    for (let step = 1; step <= steps; step++) {
      time += 300;
      progress?.('Scanning', step, 4);
    }
  }
  await withProgress(work, { isTTY, columns, write: (text) => written.push(text) }, () => time);
  vi.unstubAllEnvs();
  return written.map((text) => text.replace('\r\x1b[2K', ''));
}

it('draws a bar for long work on a terminal, within its width, and clears it', async () => {
  expect(await shown(true, 3)).toEqual([
    `Scanning ${'█'.repeat(12)}${'░'.repeat(12)} 2/4`,
    `Scanning ${'█'.repeat(18)}${'░'.repeat(6)} 3/4`,
    '',
  ]);
  expect(await shown(true, 2, 12)).toEqual(['Scanning ██', '']);
});

it('draws nothing for short work, or into a pipe', async () => {
  expect([await shown(true, 1), await shown(false, 4)]).toEqual([[], []]);
});

it('quotes the line of each diagnostic, in whatever order they come', () => {
  const files = { a: 'one\ntwo\nthree', b: 'only\n' };
  const places = [
    ['a', 2],
    ['a', 3],
    ['a', 9],
    ['a', 1],
    ['b', 1],
    ['b', 2],
    ['gone', 1],
    ['a', 2],
  ];
  const found = places.map(([path, line]) => ({ severity: 'error', code: 'c', message: 'm', path, line, column: 1 }));
  const text = describeDiagnostics(found, {}, (path) => files[path]);
  expect(text.match(/(?<=^ {4}).*/gm)).toEqual(['two', 'three', 'one', 'only', 'two']);
});
