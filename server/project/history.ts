import { entriesOf, fileAt, git, resolveCommit } from '../files/git.js';
import { EMPTY_TREE, overlayTree } from '../files/tree.js';
import type { GraphNode } from '../graph/types.js';
import { findConfigFiles, PYTHON_FILE, TOML_FILE } from './config/index.js';
import { load } from './load.js';
import type { Explanation, Project } from './types.js';

/** How many changes to a node's files are looked through before giving up. */
const MOST_STEPS = 100;

export interface PastNode {
  project: Project;
  node: GraphNode;
  commit: Explanation['commit'];
}

const pastProjects = new WeakMap<Project, Map<string, Promise<Project>>>();

/** A project made of just these files, as they were at a commit, with the grammars that they import. */
async function loadAt(project: Project, commit: string, paths: string[]): Promise<Project> {
  const { root } = project.config;
  const overlay = new Map<string, Buffer | undefined>();
  for (const path of paths) overlay.set(path, await fileAt(root, commit, path));
  const tree = overlayTree(EMPTY_TREE, overlay);
  const { file } = project.config;
  const named = file !== undefined && file !== TOML_FILE && file !== PYTHON_FILE ? overlay.get(file) : undefined;
  const scope = {
    root,
    inputs: [''],
    configFiles: () => (file && named ? [{ path: file, bytes: named }] : findConfigFiles(tree)),
  };
  const context = {
    scope,
    options: { paths: [root] },
    tree: () => tree,
    memory: new Map(),
    cache: () => undefined,
    customChecks: false,
  };
  return (await load(context)).project;
}

function remembered(project: Project, commit: string, paths: string[]): Promise<Project> {
  const known = pastProjects.get(project) ?? new Map<string, Promise<Project>>();
  pastProjects.set(project, known);
  const key = [commit, ...paths].join('\n');
  if (!known.has(key)) known.set(key, loadAt(project, commit, paths));
  return known.get(key) as Promise<Project>;
}

/** The files that a node's fields depend on. */
function filesOf({ config, graph }: Project, node: GraphNode): string[] {
  const homes = graph.documents.filter(({ uid }) => config.sourceNodes.some(({ documentUid }) => documentUid === uid));
  const documents = [node.document, ...(node.comment ? homes : [])];
  const paths = [
    TOML_FILE,
    PYTHON_FILE,
    config.file,
    node.at.path,
    node.comment?.source.file,
    ...documents.flatMap(({ path, grammar }) => [path, grammar.path]),
  ];
  return [...new Set(paths.filter((path) => path !== undefined))].sort();
}

function counterpart({ graph }: Project, node: GraphNode): GraphNode | undefined {
  const byId = [node.mid, node.uid]
    .map((id) => (id === undefined ? undefined : graph.targets.get(id)?.node))
    .find(Boolean);
  return (
    byId ??
    graph.nodes.find(
      (other) =>
        node.title !== undefined &&
        other.title === node.title &&
        other.type === node.type &&
        other.at.path === node.at.path,
    )
  );
}

/** The node as it was in the last commit at which it `matches`, following it back through moves between files. */
export async function findInHistory(
  project: Project,
  node: GraphNode,
  matches: (past: GraphNode, of: Project) => boolean,
): Promise<PastNode | undefined> {
  const { root, sourceRoot } = project.config;
  const id = node.mid ?? node.uid;
  let paths = filesOf(project, node);
  let tip = await resolveCommit(root, 'HEAD');
  for (let step = 0; tip && step < MOST_STEPS; step++) {
    const revision = tip;
    let past = await remembered(project, revision, paths);
    let found = counterpart(past, node);
    if (id !== undefined && (!found || (node.comment && !found.comment))) {
      const holders = entriesOf(
        await git(root, 'grep', '-l', '-z', '-I', '-w', '-F', '-e', id, revision, '--', '.', sourceRoot),
      );
      paths = [
        ...new Set([...paths, ...holders.slice(0, MOST_STEPS).map((entry) => entry.slice(revision.length + 1))]),
      ].sort();
      past = await remembered(project, revision, paths);
      found = counterpart(past, node);
    }
    const last = (
      await git(root, 'log', '-1', '--no-show-signature', '--format=%H%x00%cs%x00%s', revision, '--', ...paths)
    )
      ?.toString()
      .trim();
    const [commit, date = '', subject = ''] = last?.split('\0') ?? [];
    if (!found || !commit) return undefined;
    if (matches(found, past)) return { project: past, node: found, commit: { id: commit, date, subject } };
    tip = await resolveCommit(root, `${commit}^`);
  }
  return undefined;
}
