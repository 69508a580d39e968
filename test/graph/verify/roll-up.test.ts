import { expect, it } from 'vitest';
import { node, parent, tap, verified } from './project.js';

const REPORT = { 'r.tap': tap('ok 1 PASS', 'not ok 2 FAIL') };
const TESTS = { passed: 'PASS', failed: 'FAIL', 'not-run': 'IDLE' };

/** The three test nodes, each below the requirements that are to have its verdict. */
const testsFor = (wanted) =>
  Object.entries(TESTS).map(([verdict, uid]) =>
    node(
      uid,
      { type: 'TEST_CASE' },
      ...Object.keys(wanted)
        .filter((key) => wanted[key] === verdict)
        .map((key) => parent(key)),
    ),
  );

it.each([
  ['untested', 'passed', 'passed', 'passed'],
  ['untested', 'passed', 'untested', 'untested'],
  ['untested', 'passed', 'not-run', 'not-run'],
  ['untested', 'untested', 'failed', 'failed'],
  ['passed', 'passed', 'untested', 'passed'],
  ['passed', 'passed', 'not-run', 'not-run'],
  ['passed', 'failed', 'passed', 'failed'],
  ['not-run', 'passed', 'passed', 'not-run'],
])('a requirement that is %s itself, with children that are %s and %s, is %s', async (A, B, C, verdict) => {
  const nodes = [node('TOP'), node('A', {}, parent('TOP')), node('B', {}, parent('A')), node('C', {}, parent('A'))];
  const { verdicts } = await verified([...nodes, ...testsFor({ A, B, C })], REPORT);
  expect(verdicts).toMatchObject({ TOP: verdict, A: verdict, B, C });
});

it('carries a failure through a cycle, and passes no cycle on its own strength', async () => {
  const ring = (name) => [1, 2, 3].map((step) => node(`${name}${step}`, {}, parent(`${name}${(step % 3) + 1}`)));
  const { verdicts } = await verified([...ring('A'), ...ring('B'), ...testsFor({ A2: 'failed' })], REPORT);
  expect(verdicts).toMatchObject({
    A1: 'failed',
    A2: 'failed',
    A3: 'failed',
    B1: 'untested',
    B2: 'untested',
    B3: 'untested',
  });
});

it('judges a test that has no results of its own by the tests below it', async () => {
  const nodes = [node('A'), node('PLAN', { type: 'TEST_CASE' }, parent('A')), ...testsFor({ PLAN: 'passed' })];
  const { verdicts, of } = await verified(nodes, REPORT);
  expect([verdicts.A, verdicts.PLAN, of('A').tests[0].verdict]).toEqual(['passed', 'passed', 'passed']);
});

it('climbs a chain of any length', async () => {
  const chain = Array.from({ length: 12_000 }, (_, step) => node(`R${step + 1}`, {}, parent(`R${step}`)));
  const { verdicts } = await verified([node('R0'), ...chain, ...testsFor({ R12000: 'passed' })], REPORT);
  expect(verdicts.R0).toBe('passed');
});
