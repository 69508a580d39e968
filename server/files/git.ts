import { execFile, execFileSync } from 'node:child_process';

const OPTIONS = { maxBuffer: 2 ** 29, timeout: 60_000, windowsHide: true };

/** Paths are never patterns, and no setting of the repository's may run a program. */
const SAFE = ['--literal-pathspecs', '--no-optional-locks', '-c', 'core.fsmonitor=false'];

/** What git prints, or nothing if it fails or isn't installed. No shell is involved. */
export const git = (cwd: string, ...args: string[]): Promise<Buffer | undefined> =>
  new Promise((resolve) => {
    execFile('git', [...SAFE, ...args], { ...OPTIONS, cwd, encoding: 'buffer' }, (failure, output) =>
      resolve(failure ? undefined : output),
    );
  });

export function gitLine(cwd: string, ...args: string[]): string | undefined {
  try {
    return execFileSync('git', [...SAFE, ...args], { ...OPTIONS, cwd, encoding: 'utf8', stdio: 'pipe' }).trim();
  } catch {
    return undefined;
  }
}

/** The ID of the commit that a user's text names. Only such IDs are passed on to git, so the text is never an option. */
export async function resolveCommit(cwd: string, revision: string): Promise<string | undefined> {
  if (revision.startsWith('-') || revision.includes('\0')) return undefined;
  return (await git(cwd, 'rev-parse', '--verify', '--quiet', `${revision}^{commit}`))?.toString().trim();
}

/** The entries of a list that git printed with `-z`. */
export const entriesOf = (output: Buffer | undefined): string[] => output?.toString().split('\0').filter(Boolean) ?? [];

const MACROS: Record<string, string[]> = {
  '@GIT_COMMIT_DATETIME': ['log', '-1', '--no-show-signature', '--format=%cd', '--date=format:%Y-%m-%d %H:%M:%S'],
  '@GIT_COMMIT_DATE': ['log', '-1', '--no-show-signature', '--format=%cd', '--date=format:%Y-%m-%d'],
  '@GIT_VERSION': ['describe', '--always', '--tags'],
  '@GIT_BRANCH': ['rev-parse', '--abbrev-ref', 'HEAD'],
};

/** Fills in the `@GIT_` macros of a text, asking git once for each. Outside a repository they read N/A. */
export function macroExpander(cwd: string): (text: string) => string {
  const known = new Map<string, string>();
  const macros = new RegExp(Object.keys(MACROS).join('|'), 'g');
  return (text) =>
    text.replace(macros, (macro) => {
      if (!known.has(macro)) known.set(macro, gitLine(cwd, ...(MACROS[macro] as string[])) || 'N/A');
      return known.get(macro) as string;
    });
}
