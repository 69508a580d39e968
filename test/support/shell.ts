import { spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { devNull } from 'node:os';
import { delimiter, join } from 'node:path';
import { MAIN } from './command.js';
import { folder } from './folders.js';

/** Runs a script as a reader of the manual would, with `plumbline` on the path. It stops at the first failure. */
export function shell(cwd, script, input = '') {
  const bin = folder({ plumbline: `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"\n` });
  chmodSync(join(bin, 'plumbline'), 0o755);
  const env = {
    ...process.env,
    GIT_AUTHOR_NAME: 'Test',
    GIT_AUTHOR_EMAIL: 'test@example.org',
    GIT_COMMITTER_NAME: 'Test',
    GIT_COMMITTER_EMAIL: 'test@example.org',
    GIT_CONFIG_GLOBAL: devNull,
    PATH: bin + delimiter + process.env.PATH,
  };
  return spawnSync('sh', ['-ec', script], { cwd, env, input, encoding: 'utf8' });
}
