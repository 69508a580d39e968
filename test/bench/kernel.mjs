// A whole kernel, with tags added to one function in each of 1,000 files.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { forgetCache } from './commands.mjs';
import { tagged } from './generate.mjs';
import { filesIn, floorOf, run, section, typical } from './measure.mjs';

const FUNCTIONS = 1000;
const DEFINITION = /(?<=\n\n)static \w+ (\w+)\([^(){};]*\)\n\{/;

export async function benchKernel(scratch, archive) {
  const folder = join(scratch, 'kernel');
  mkdirSync(folder);
  execFileSync('tar', ['-xf', archive, '-C', folder, '--strip-components=1']);
  const all = filesIn(folder);
  const files = all
    .filter((file) => file.endsWith('.c') && !/\/\.|\/(?:tools|scripts)\//.test(file.slice(folder.length)))
    .sort();
  const stride = Math.floor(files.length / FUNCTIONS / 1.5);
  let count = 0;
  for (let index = 0; index < files.length && count < FUNCTIONS; index += stride) {
    const text = readFileSync(files[index], 'latin1');
    const match = DEFINITION.exec(text);
    if (!match) continue;
    const { comment } = tagged(`${match[1]} ${count++}`, (words) => 'work '.repeat(words).trim());
    writeFileSync(files[index], text.slice(0, match.index) + comment + text.slice(match.index), 'latin1');
  }
  // A file that has only just been written is read on every run.
  await delay(3000);
  const report = section(`A kernel of ${all.length} files, with ${count} tagged functions`, floorOf(folder, 1));
  function check() {
    const result = run(['check', folder]);
    if (result.stdout.split('[unstamped]').length - 1 !== count)
      throw new Error(`Not all were found: ${result.stderr}`);
    return result;
  }
  const cold = typical(3, () => {
    forgetCache();
    return check();
  });
  report('check, no cache', cold.seconds, 's', 15);
  report('  its memory', cold.megabytes, 'MB');
  report('check, cached', typical(3, check).seconds, 's', 3);
  rmSync(folder, { recursive: true });
}
