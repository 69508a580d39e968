import { existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { sha256 } from '../files/digest.js';
import { isWithin } from '../files/paths.js';
import type { Config } from '../model/config.js';
import { UserError } from '../model/diagnostic.js';
import { cacheFile } from '../project/cache-place.js';

/** Where a project's accounts are, or would be. */
export interface AccountsPlace {
  file: string;
  /** Someone named the file, or its folder shows that it was once there. Then it may not be missing. */
  expected: boolean;
  /** Throws unless the file would be safe there from being served, committed or cleared away. */
  check(): void;
  /** Makes its folder. */
  prepare(): void;
}

const real = (path: string): string =>
  existsSync(path) ? realpathSync(path) : join(real(dirname(path)), basename(path));

function repositoryOf(folder: string): string | undefined {
  if (existsSync(join(folder, '.git'))) return folder;
  return dirname(folder) === folder ? undefined : repositoryOf(dirname(folder));
}

function ownFolder(root: string): string {
  const { PLUMBLINE_DATA_DIR, XDG_DATA_HOME, APPDATA } = process.env;
  const data = PLUMBLINE_DATA_DIR || join(XDG_DATA_HOME || APPDATA || join(homedir(), '.local/share'), 'plumbline');
  const name = basename(root).replace(/[^\w-]/g, '_');
  return resolve(data, `${name.slice(0, 40)}-${sha256(root).slice(0, 16)}`);
}

/** `given` comes from `--accounts`. The project's own files have no say, since its editors could change them. */
export function accountsPlace(config: Config, given = process.env.PLUMBLINE_ACCOUNTS): AccountsPlace {
  const file = given ? resolve(given) : join(ownFolder(config.root), 'accounts.sqlite');
  const folder = dirname(file);
  return {
    file,
    expected: Boolean(given) || existsSync(folder),
    check() {
      const unfit: [string | undefined, string][] = [
        [config.root, 'the project, where it could be served or committed'],
        [config.sourceRoot, 'the source root, where it could be served or committed'],
        // The default folder ignores itself, since a home folder may be a repository.
        [given && repositoryOf(config.root), "the project's repository, where it could be committed"],
        [dirname(cacheFile(config)), 'the cache, which may be deleted at any time'],
      ];
      const [, reason] = unfit.find(([outer]) => outer && isWithin(real(resolve(outer)), real(file))) ?? [];
      if (reason) throw new UserError(`${file} lies in ${reason}. Choose another place with --accounts FILE.`);
    },
    prepare() {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      if (!given) writeFileSync(join(folder, '.gitignore'), '*\n');
    },
  };
}
