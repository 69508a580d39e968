import { type Commit, demandCommit, forkPoint } from '../../files/repository/commits.js';
import { compareGraphs } from '../../graph/diff/index.js';
import type { Comparison } from '../../graph/diff/types.js';
import type { OpenOptions, Project } from '../types.js';
import { openPast, type Past } from './open.js';

/** StrictDoc's name for the files on disk. */
export const ON_DISK = 'HEAD+';

/** One of the two states that are compared. */
export interface Side {
  /** What it was asked for by: a revision or a folder. */
  name: string;
  commit?: Commit | undefined;
  project: Project;
}

export interface Compared extends Comparison {
  from: Side;
  to: Side;
}

export interface Range {
  from: string;
  to: string;
  /** Start where the two last had a commit in common. */
  forked?: boolean;
}

/** As git reads `A..B`, `A...B` and `A`. */
function parseRange(text: string): Range {
  const [, from, dots, to] = /^(.*?)(\.{2,3})(.*)$/s.exec(text) ?? [];
  return dots ? { from: from || 'HEAD', to: to || 'HEAD', forked: dots === '...' } : { from: text, to: ON_DISK };
}

export const compareProjects = (before: Project, after: Project): Comparison =>
  compareGraphs(before.graph, after.graph);

export const compareSides = (from: Side, to: Side): Compared => ({
  from,
  to,
  ...compareProjects(from.project, to.project),
});

export async function sidesOf({ revisions, onDisk }: Past, { from, to, forked }: Range): Promise<[Side, Side]> {
  const repository = await revisions.repository();
  const commitOf = async (name: string) => (name === ON_DISK ? undefined : demandCommit(repository, name));
  const [first, last] = [await commitOf(from), await commitOf(to)];
  const orHead = async (commit: Commit | undefined) => commit ?? demandCommit(repository, 'HEAD');
  const start = forked ? await forkPoint(repository, await orHead(first), await orHead(last)) : first;
  const side = async (name: string, commit: Commit | undefined): Promise<Side> => ({
    name,
    commit,
    project: await (commit ? revisions.at(commit.id) : onDisk()),
  });
  return [await side(start && start.id !== first?.id ? start.id : from, start), await side(to, last)];
}

export async function compareRevisions(options: OpenOptions, range: string): Promise<Compared> {
  return compareSides(...(await sidesOf(await openPast(options), parseRange(range))));
}

export async function compareFolders(options: Omit<OpenOptions, 'paths'>, from: string, to: string): Promise<Compared> {
  const side = async (name: string): Promise<Side> => ({
    name,
    project: await (await openPast({ ...options, paths: [name] })).onDisk(),
  });
  return compareSides(await side(from), await side(to));
}
