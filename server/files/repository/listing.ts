import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { demandGit, entriesOf, git } from '../git.js';
import { joinPath } from '../paths.js';
import { type TreeEntry, Unreadable } from '../tree.js';
import type { Blob } from './objects.js';

const LINK_MODE = '120000';
const SUBMODULE_MODE = '160000';

/** What a commit holds, by paths from the top. */
export interface Listing {
  files: Map<string, Blob & { isLink: boolean }>;
  folders: Map<string, TreeEntry[] | Unreadable>;
}

const LIST = ['ls-tree', '-r', '-t', '-z', '--full-tree'];
const NOT_FETCHED = new Unreadable('is a submodule that lacks the commit of that time');

/** A submodule that is checked out is listed too. One that isn't is an empty folder, as it is on disk. */
export async function listCommit(top: string, commit: string): Promise<Listing> {
  const { files, folders }: Listing = { files: new Map(), folders: new Map([['', []]]) };
  const pending = [{ start: '', cwd: top, output: await demandGit(top, [...LIST, commit]) }];
  for (const { start, cwd, output } of pending) {
    for (const entry of entriesOf(output)) {
      const tab = entry.indexOf('\t');
      const [mode, type, id = ''] = entry.slice(0, tab).split(' ');
      const path = joinPath(start, entry.slice(tab + 1));
      const kind = type !== 'blob' ? 'folder' : mode === LINK_MODE ? 'link' : 'file';
      const siblings = folders.get(posix.dirname(path).replace(/^\.$/, ''));
      if (Array.isArray(siblings)) siblings.push({ name: posix.basename(path), kind });
      if (kind === 'folder') folders.set(path, []);
      else files.set(path, { id, cwd, isLink: kind === 'link' });
      if (mode !== SUBMODULE_MODE || !existsSync(join(top, path, '.git'))) continue;
      const inner = await git(join(top, path), ...LIST, id);
      if (inner) pending.push({ start: path, cwd: join(top, path), output: inner });
      else folders.set(path, NOT_FETCHED);
    }
  }
  return { files, folders };
}
