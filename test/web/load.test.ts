import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { document, node, requirement } from '../pages/projects.js';
import { folder, readText } from '../support/folders.js';
import { faults, nodeOf, openFolder, valuesOf } from '../support/projects.js';
import { start } from './app.js';
import { clientOf } from './client.js';

const LONG = { timeout: 900_000 };
const FILES = ['a.sdoc', 'b.sdoc'];
const IDS = Array.from({ length: 40 }, (_, index) => `R-${index}`);
const fileOf = (index) => FILES[index % FILES.length];
const keyOf = (index) => `${fileOf(index)}#${IDS[index]}`;

const filesWith = (statementOf) =>
  Object.fromEntries(
    FILES.map((path) => [
      path,
      document(
        path,
        IDS.flatMap((id, index) => (fileOf(index) === path ? requirement(id, id, statementOf(id)) : [])),
      ),
    ]),
  );

const wordsOf = (project, id) => valuesOf(nodeOf(project, id)).STATEMENT.split(' ');

/** Adds a word to a node's text, and on a conflict starts again from the other's version, as a person would. */
async function addWord(client, index, word) {
  for (let conflicts = 0; conflicts < 1000; conflicts++) {
    const status = await client.edit(keyOf(index), 'STATEMENT', (text) => `${text} ${word}`);
    if (status === 200) return conflicts;
    expect(status).toBe(409);
  }
  throw new Error(`${word} never got its turn.`);
}

const randomNodes = (seed, numRuns) => fc.sample(fc.noBias(fc.nat(IDS.length - 1)), { seed, numRuns });

it('keeps each of 1,000 edits that 20 clients make at once', LONG, async () => {
  const root = folder(filesWith(() => 'Start'));
  const { url } = await start(root);
  const expected = new Map(IDS.map((id) => [id, ['Start']]));
  let conflicts = 0;
  await Promise.all(
    Array.from({ length: 20 }, async (_, number) => {
      const client = await clientOf(url);
      for (const [turn, index] of randomNodes(number, 50).entries()) {
        const met = await addWord(client, index, `w${number}-${turn}`);
        conflicts += met;
        expected.get(IDS[index]).push(`w${number}-${turn}`);
      }
    }),
  );
  const project = await openFolder(root);
  expect([...expected.values()].flat()).toHaveLength(IDS.length + 1000);
  for (const id of IDS) expect(wordsOf(project, id).sort()).toEqual(expected.get(id).sort());
  const files = filesWith((id) => wordsOf(project, id).join(' '));
  for (const path of FILES) expect(readText(root, path)).toBe(files[path]);
  expect(conflicts).toBeGreaterThan(0);
});

it('keeps every acknowledged edit, and no half of one, when the server is killed at random moments', LONG, async () => {
  const children = Object.fromEntries(
    Array.from({ length: 8 }, (_, n) => [
      `child${n}.sdoc`,
      document('Child', [node('REQUIREMENT', { UID: `C-${n}` }, 'TOP-0')]),
    ]),
  );
  const files = {
    ...filesWith(() => 'Start'),
    ...children,
    'top.sdoc': document('Top', [requirement('TOP-0', 'Top', 'It is named in nine files.')]),
  };
  const root = folder(files);
  const acknowledged = [];
  let renamed = 0;
  const moments = fc.sample(fc.noBias(fc.tuple(fc.integer({ min: 1, max: 12 }), fc.nat(40))), { seed: 6, numRuns: 15 });

  async function checkedStart() {
    const server = await start(root);
    const project = await openFolder(root);
    expect(faults(project)).toEqual([]);
    expect(readdirSync(root).sort()).toEqual(Object.keys(files).sort());
    expect(acknowledged.filter(([id, word]) => !wordsOf(project, id).includes(word))).toEqual([]);
    // The renaming that was under way may have been made too.
    const now = Number(/TOP-(\d+)/.exec(readText(root, 'top.sdoc'))[1]);
    expect([renamed, renamed + 1]).toContain(now);
    renamed = now;
    return server;
  }

  for (const [round, [edits, milliseconds]] of moments.entries()) {
    const { child, url } = await checkedStart();
    const ended = once(child, 'exit');
    const clients = await Promise.all([0, 1, 2].map(() => clientOf(url)));
    let made = 0;
    const count = () => ++made === edits && setTimeout(() => child.kill('SIGKILL'), milliseconds);
    async function write(client, number) {
      for (const [turn, index] of randomNodes(round * 2 + number, 500).entries()) {
        await addWord(client, index, `w${round}-${number}-${turn}`);
        acknowledged.push([IDS[index], `w${round}-${number}-${turn}`]);
        count();
      }
    }
    async function rename(client) {
      for (let turn = 0; turn < 500; turn++) {
        expect(await client.edit(`top.sdoc#TOP-${renamed}`, 'UID', () => `TOP-${renamed + 1}`)).toBe(200);
        renamed++;
        count();
      }
    }
    const ends = await Promise.allSettled([write(clients[0], 0), write(clients[1], 1), rename(clients[2])]);
    // Each client ends because its connection does.
    expect(ends.map(({ reason }) => reason)).toEqual(Array(3).fill(expect.any(TypeError)));
    expect(await ended).toEqual([null, 'SIGKILL']);
  }
  await checkedStart();
  expect(Math.min(acknowledged.length, renamed)).toBeGreaterThan(10);
});
