import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folder, REPOSITORY, readText } from '../support/folders.js';
import { openFolder } from '../support/projects.js';
import { describeWith, findProgram } from '../support/tools.js';

it('has no finding, and every requirement in it has passed', async () => {
  const { diagnostics, graph } = await openFolder(REPOSITORY);
  const requirements = graph.nodes.filter(({ kind }) => kind === 'requirement');
  expect([diagnostics, requirements.length]).toEqual([[], 19]);
  expect(new Set(requirements.map(({ verification }) => verification.verdict))).toEqual(new Set(['passed']));
  expect(requirements.flatMap(({ comment }) => comment?.state ?? [])).toEqual(Array(4).fill('fresh'));
});

describeWith('a C compiler with make', findProgram('cc') && findProgram('make'), "the example's driver", () => {
  it('compiles, and its tests print the report that is kept with it', () => {
    const build = folder();
    const { status, stderr } = spawnSync('make', [`BUILD=${build}`, `REPORT=${build}/run.ktap`], {
      cwd: join(REPOSITORY, 'docs/example'),
      encoding: 'utf8',
    });
    expect(status, stderr).toBe(0);
    expect(readText(build, 'run.ktap')).toBe(readText(REPOSITORY, 'docs/example/reports/wdt.ktap'));
  });
});
