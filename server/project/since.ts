import { demandRevision, entriesOf, git } from '../files/git.js';
import { relativePath } from '../files/paths.js';
import { readBlobs } from '../files/repository/objects.js';
import { fingerprint } from '../graph/lock.js';
import type { GraphNode } from '../graph/types.js';
import { UserError } from '../model/diagnostic.js';
import { append } from '../model/lists.js';
import type { Loader, Project } from './types.js';

export interface ChangedNode {
  /** A removed node is of the earlier project. */
  node: GraphNode;
  what: ('added' | 'removed' | 'text' | 'relations' | 'code')[];
}

/** The project as it was at a revision: the files on disk, with each that differs taken from git. */
async function projectAt(loader: Loader, project: Project, revision: string): Promise<Project> {
  const { root, sourceRoot } = project.config;
  const top = (await git(root, 'rev-parse', '--show-toplevel'))?.toString().trim();
  if (!top) throw new UserError('--since needs git, and the project is not in a repository.');
  const commit = await demandRevision(root, revision);
  const changed = await git(
    top,
    'diff',
    '--name-only',
    '-z',
    '--no-renames',
    '--no-ext-diff',
    '--no-relative',
    commit,
    '--',
    root,
    sourceRoot,
  );
  const untracked = await git(top, 'ls-files', '-z', '--others', '--exclude-standard', '--', root, sourceRoot);
  if (!changed || !untracked) throw new UserError(`git can't compare the project and its sources with ${revision}.`);
  const paths = [...entriesOf(changed), ...entriesOf(untracked)];
  const names = paths.map((path) => `${commit}:${path}`);
  const contents = await readBlobs(top, names);
  const overlay = new Map(paths.map((path, index) => [relativePath(root, `${top}/${path}`), contents[index]]));
  return loader.preview(overlay);
}

/** What can change about a requirement, each as a text to compare. Code counts by its text, wherever it has moved. */
function aspectsOf(project: Project): (node: GraphNode) => Record<'text' | 'relations' | 'code', string> {
  const files = new Map<string, string[]>();
  const linesOf = (file: string) => {
    if (!files.has(file)) files.set(file, project.read(file)?.split('\n') ?? []);
    return files.get(file) as string[];
  };
  return (node) => ({
    text: fingerprint(node, project.config),
    relations: node.parents
      .map(({ parent, roleUp }) => `${parent.mid ?? parent.uid} ${roleUp}`)
      .sort()
      .join('\n'),
    code: node.code
      .map(({ source, item, begin, end }) =>
        [source.file, ...linesOf(source.file).slice((item?.code.line ?? begin) - 1, end)].join('\n'),
      )
      .sort()
      .join('\n'),
  });
}

/** The requirements and tests that differ between a revision and the files on disk. */
export async function changesSince(loader: Loader, project: Project, revision: string): Promise<ChangedNode[]> {
  const earlier = await projectAt(loader, project, revision);
  const requirements = ({ graph }: Project) => graph.nodes.filter(({ kind }) => kind === 'requirement');
  const keysOf = (node: GraphNode, of: Project) =>
    [node.mid, node.uid, `${node.document.path}\n${node.title ?? fingerprint(node, of.config)}`].filter(
      (key) => key !== undefined,
    );
  const unmatched = new Set(requirements(earlier));
  const byKey = new Map<string, GraphNode[]>();
  for (const node of unmatched) for (const key of keysOf(node, earlier)) append(byKey, key, node);
  const pairs = new Map<GraphNode, GraphNode>();
  // IDs first, so that a node that has only a title in common can't take another's counterpart.
  for (const byId of [true, false]) {
    for (const node of requirements(project).filter((each) => !pairs.has(each))) {
      const keys = keysOf(node, project);
      const old = (byId ? keys.slice(0, -1) : keys.slice(-1))
        .map((key) => byKey.get(key)?.find((each) => unmatched.has(each)))
        .find(Boolean);
      if (old && unmatched.delete(old)) pairs.set(node, old);
    }
  }
  const [before, after] = [aspectsOf(earlier), aspectsOf(project)];
  const changed = requirements(project).map((node): ChangedNode => {
    const old = pairs.get(node);
    if (!old) return { node, what: ['added'] };
    const [was, is] = [before(old), after(node)];
    return { node, what: (['text', 'relations', 'code'] as const).filter((aspect) => was[aspect] !== is[aspect]) };
  });
  return [
    ...changed.filter(({ what }) => what.length),
    ...[...unmatched].map((node): ChangedNode => ({ node, what: ['removed'] })),
  ];
}
