import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folder } from '../../support/folders.js';
import { describeWith, findProgram } from '../../support/tools.js';
import { node, verified } from './project.js';

const SOURCES = {
  'src/clamp.c': '// @relation(A, scope=function)\nint clamp(int a)\n{\n\tif (a < 0)\n\t\treturn 0;\n\treturn a;\n}\n',
  'tests/main.c': `#include <stdio.h>
int clamp(int a);
// @relation(A, scope=function)
static void test_positive(void) { printf("%sok 1 test_positive\\n", clamp(1) == 1 ? "" : "not "); }
int main(void) { puts("1..1"); test_positive(); }
`,
};

/** On macOS, `gcov` is LLVM's, which writes no JSON. */
const hasGcov =
  findProgram('gcc') && findProgram('gcov') && /json/.test(execFileSync('gcov', ['--help'], { encoding: 'utf8' }));

describeWith("GCC's gcov", hasGcov, 'a real run in another folder', () => {
  it('gives a verdict and the share of lines that ran', async () => {
    const cwd = folder(SOURCES);
    execFileSync('gcc', ['--coverage', '-c', ...Object.keys(SOURCES)], { cwd });
    execFileSync('gcc', ['--coverage', 'clamp.o', 'main.o', '-o', 'run'], { cwd });
    const results = execFileSync(join(cwd, 'run'), { cwd });
    execFileSync('gcov', ['--json-format', 'clamp.gcda'], { cwd });
    const coverage = readFileSync(join(cwd, 'clamp.gcov.json.gz'));
    const { of } = await verified([node('A')], { ...SOURCES, 'run.tap': results, 'clamp.gcov.json.gz': coverage });
    expect(of('A')).toMatchObject({ verdict: 'passed', exercised: { lines: 4, run: 3 } });
  });
});
