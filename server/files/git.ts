import { execFile, execFileSync } from 'node:child_process';
import { UserError } from '../model/diagnostic.js';

const OPTIONS = { maxBuffer: 2 ** 29, timeout: 60_000, windowsHide: true };

/** No setting of the repository's may run a program, or change what is printed. */
const SAFE = ['core.fsmonitor=false', 'log.showSignature=false', 'log.follow=false'].flatMap((one) => ['-c', one]);

/** Paths are never patterns, reading never writes the index, and nobody is there to type a password. */
const STRICT = { GIT_LITERAL_PATHSPECS: '1', GIT_OPTIONAL_LOCKS: '0', GIT_TERMINAL_PROMPT: '0', LANGUAGE: 'en' };

export interface GitOptions {
  /** For standard input, which is the way for a user's text to reach git. */
  input?: string | Buffer;
  /** Variables to set, or with `undefined` to take away. */
  env?: Record<string, string | undefined>;
  timeout?: number;
}

export interface GitResult {
  ok: boolean;
  output: Buffer;
  /** What git had to say, or why it didn't finish. */
  message: string;
}

export const NO_GIT = "git isn't installed, or isn't on PATH.";

const settings = (cwd: string, { env, timeout = OPTIONS.timeout }: GitOptions = {}) => ({
  ...OPTIONS,
  cwd,
  timeout,
  env: { ...process.env, ...STRICT, ...env },
});

/** Runs git, with no shell. */
export const runGit = (cwd: string, args: readonly string[], options: GitOptions = {}): Promise<GitResult> =>
  new Promise((resolve) => {
    const given = { ...settings(cwd, options), encoding: 'buffer' as const };
    const child = execFile('git', [...SAFE, ...args], given, (failure, output, errors) => {
      const late = failure?.killed && `It was stopped after ${given.timeout / 1000} seconds.`;
      const said = [String(errors).trim(), late].filter(Boolean).join('\n');
      resolve({ ok: !failure, output, message: failure?.code === 'ENOENT' ? NO_GIT : said });
    });
    // Git may end before it has read all its input, and then says why.
    child.stdin?.on('error', () => {}).end(options.input);
  });

/** What git prints, or nothing if it fails or isn't installed. */
export async function git(cwd: string, ...args: string[]): Promise<Buffer | undefined> {
  const { ok, output } = await runGit(cwd, args);
  return ok ? output : undefined;
}

/** What git prints. If it fails, its own words are thrown as a UserError. */
export async function demandGit(cwd: string, args: readonly string[], options?: GitOptions): Promise<Buffer> {
  const { ok, output, message } = await runGit(cwd, args, options);
  if (!ok) throw new UserError(`git ${args[0]} failed${message ? `: ${message}` : '.'}`);
  return output;
}

/** For a caller that can't wait. It holds up the whole process. */
export function gitNow(cwd: string, args: readonly string[], input?: string): Buffer | undefined {
  try {
    return execFileSync('git', [...SAFE, ...args], { ...settings(cwd), input, stdio: 'pipe' });
  } catch {
    return undefined;
  }
}

export const gitLine = (cwd: string, ...args: string[]): string | undefined => gitNow(cwd, args)?.toString().trim();

/** The ID of the commit that a user's text names. Only such IDs are passed on to git, so the text is never an option. */
export async function resolveCommit(cwd: string, revision: string): Promise<string | undefined> {
  if (/^[-^]|\0/.test(revision)) return undefined;
  return (await git(cwd, 'rev-parse', '--verify', '--quiet', `${revision}^{commit}`))?.toString().trim();
}

/** The same for a user's text. A CI job's clone is the usual reason why a revision is missing. */
export async function demandRevision(cwd: string, revision: string): Promise<string> {
  const id = await resolveCommit(cwd, revision);
  if (id) return id;
  if (/^HEAD\b/.test(revision) && !(await resolveCommit(cwd, 'HEAD')))
    throw new UserError('The repository has no commits yet. Make the first with `git commit`.');
  const shallow = (await git(cwd, 'rev-parse', '--is-shallow-repository'))?.toString().trim() === 'true';
  const advice = shallow
    ? 'This clone is shallow; `git fetch --unshallow --tags` gets the rest.'
    : "Give a branch, a tag or a commit's ID, and fetch it first if it is new.";
  throw new UserError(`git has no commit ${revision}. ${advice}`);
}

/** The entries of a list that git printed with `-z`. */
export const entriesOf = (output: Buffer | undefined): string[] => output?.toString().split('\0').filter(Boolean) ?? [];

const MACROS: Record<string, (commit: string) => string[]> = {
  '@GIT_COMMIT_DATETIME': (commit) => ['log', '-1', '--format=%cd', '--date=format:%Y-%m-%d %H:%M:%S', commit, '--'],
  '@GIT_COMMIT_DATE': (commit) => ['log', '-1', '--format=%cd', '--date=format:%Y-%m-%d', commit, '--'],
  '@GIT_VERSION': (commit) => ['describe', '--always', '--tags', commit],
  '@GIT_BRANCH': (commit) => ['rev-parse', '--abbrev-ref', commit],
};

/** Fills in the `@GIT_` macros of a text, asking git once for each. Where git has no answer they read N/A. */
export function macroExpander(cwd: string, commit = 'HEAD'): (text: string) => string {
  const known = new Map<string, string>();
  const macros = new RegExp(Object.keys(MACROS).join('|'), 'g');
  return (text) =>
    text.replace(macros, (macro) => {
      if (!known.has(macro)) known.set(macro, gitLine(cwd, ...(MACROS[macro]?.(commit) ?? [])) || 'N/A');
      return known.get(macro) as string;
    });
}
