import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { REPOSITORY, readText } from './folders.js';

/** The command as it ships. */
export const MAIN = join(REPOSITORY, JSON.parse(readText(REPOSITORY, 'package.json')).bin.plumbline);

/** Runs the built command in a folder. */
export function plumbline(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...args], {
    cwd,
    encoding: 'utf8',
    timeout: 100_000,
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr };
}

export function git(cwd, ...args) {
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.org', '-c', 'commit.gpgsign=false'];
  const { status, stdout, stderr } = spawnSync('git', [...identity, ...args], { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(`git ${args.join(' ')}: ${stderr}`);
  return stdout.trim();
}

/** Commits everything, starting a repository if there is none. */
export function commit(root, subject) {
  git(root, 'init', '--quiet');
  git(root, 'add', '--all');
  git(root, 'commit', '--quiet', '--message', subject);
}
