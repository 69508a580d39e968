import { demandCommit } from '../../files/repository/commits.js';
import { diskTree } from '../../files/tree.js';
import { readConfig } from '../config/index.js';
import { createLoader } from '../index.js';
import { findScope } from '../scope.js';
import type { OpenOptions, Project } from '../types.js';
import { Revisions } from './index.js';

export interface Past {
  revisions: Revisions;
  /** The files on disk, read as a commit is: nothing is written, and no custom check is run. */
  onDisk(): Promise<Project>;
}

/** For a command that has no use for the project as it stands, beyond where it is. */
export async function openPast(options: OpenOptions): Promise<Past> {
  const { root, configFiles } = findScope(options);
  const { value: config } = await readConfig(root, configFiles(diskTree(root)));
  const loader = createLoader(options);
  return {
    revisions: new Revisions(loader, () => config),
    onDisk: () => loader.loadFrom({ tree: (sourceRoot) => diskTree(root, sourceRoot) }),
  };
}

/** A project as a branch, a tag or a commit has it. Throws a UserError if git has no such revision. */
export async function openRevision(options: OpenOptions, revision: string): Promise<Project> {
  const { revisions } = await openPast(options);
  return revisions.at((await demandCommit(await revisions.repository(), revision)).id);
}
