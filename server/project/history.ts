import { posix } from 'node:path';
import { entriesOf, git } from '../files/git.js';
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

/** The files that a node's fields depend on. */
function filesOf({ config, graph }: Project, node: GraphNode): string[] {
  const homes = graph.documents.filter(({ uid }) => config.sourceNodes.some(({ documentUid }) => documentUid === uid));
  const documents = [node.document, ...(node.comment ? homes : [])].flatMap(({ path, grammar }) => [
    path,
    grammar.path,
  ]);
  const paths = [TOML_FILE, PYTHON_FILE, config.file, node.at.path, node.comment?.source.file, ...documents];
  return [...new Set(paths.filter((path) => path !== undefined))].sort();
}

function counterpart({ graph }: Project, node: GraphNode): GraphNode | undefined {
  const byId = [node.mid, node.uid]
    .map((id) => (id === undefined ? undefined : graph.targets.get(id)?.node))
    .find(Boolean);
  const same = ({ title, type, at }: GraphNode) =>
    title === node.title && type === node.type && at.path === node.at.path;
  return byId ?? (node.title === undefined ? undefined : graph.nodes.find(same));
}

/** A project's past in git. Many nodes share their files, so each question is put only once. */
class History {
  readonly #project: Project;
  readonly #answers = new Map<string, Promise<Buffer | undefined>>();
  readonly #projects = new Map<string, Promise<Project>>();

  constructor(project: Project) {
    this.#project = project;
  }

  #git(...args: string[]): Promise<Buffer | undefined> {
    const key = args.join('\0');
    if (!this.#answers.has(key)) this.#answers.set(key, git(this.#project.config.root, ...args));
    return this.#answers.get(key) as Promise<Buffer | undefined>;
  }

  async #line(...args: string[]): Promise<string | undefined> {
    return (await this.#git(...args))?.toString().trim();
  }

  /** A project made of just these files, as they were at a commit. */
  async #load(commit: string, paths: string[]): Promise<Project> {
    const { root, file } = this.#project.config;
    const overlay = new Map<string, Buffer | undefined>();
    for (const path of paths) overlay.set(path, await this.#git('cat-file', 'blob', `${commit}:./${path}`));
    const tree = overlayTree(EMPTY_TREE, overlay);
    const named = file !== undefined && file !== TOML_FILE && file !== PYTHON_FILE ? overlay.get(file) : undefined;
    const scope = {
      root,
      inputs: [''],
      configFiles: () => (file && named ? [{ path: file, bytes: named }] : findConfigFiles(tree)),
    };
    const context = { scope, options: { paths: [root] }, tree: () => tree, memory: new Map(), cache: () => undefined };
    return (await load({ ...context, customChecks: false })).project;
  }

  #projectAt(commit: string, paths: string[]): Promise<Project> {
    const key = [commit, ...paths].join('\0');
    if (!this.#projects.has(key)) this.#projects.set(key, this.#load(commit, paths));
    return this.#projects.get(key) as Promise<Project>;
  }

  /** The files that gained or lost an ID between two commits, or between one and the files on disk. */
  async #movedThrough(id: string, commits: string[]): Promise<string[]> {
    const prefix = (await this.#line('rev-parse', '--show-prefix')) ?? '';
    const flags = ['--name-only', '-z', '--no-renames', '--no-relative', '--no-ext-diff', '--no-textconv'];
    const paths = entriesOf(await this.#git('diff', ...flags, `-S${id}`, ...commits, '--'));
    return paths.slice(0, MOST_STEPS).map((path) => posix.relative(`/${prefix}`, `/${path}`));
  }

  async find(node: GraphNode, matches: (past: GraphNode) => boolean): Promise<PastNode | undefined> {
    const id = node.mid ?? node.uid;
    let paths = filesOf(this.#project, node);
    let later: string[] = [];
    for (let step = 0; step < MOST_STEPS; step++) {
      const revision = await this.#line('rev-parse', '--verify', '--quiet', later[0] ? `${later[0]}^` : 'HEAD');
      if (!revision) return undefined;
      let project = await this.#projectAt(revision, paths);
      let found = counterpart(project, node);
      if (id !== undefined && (!found || (node.comment && !found.comment))) {
        paths = [...new Set([...paths, ...(await this.#movedThrough(id, [revision, ...later]))])].sort();
        project = await this.#projectAt(revision, paths);
        found = counterpart(project, node);
      }
      const last = await this.#line(
        'log',
        '-1',
        '--no-show-signature',
        '--format=%H%x00%cs%x00%s',
        revision,
        '--',
        ...paths,
      );
      const [commit, date = '', subject = ''] = last?.split('\0') ?? [];
      if (!found || !commit) return undefined;
      if (matches(found)) return { project, node: found, commit: { id: commit, date, subject } };
      later = [commit];
    }
    return undefined;
  }
}

const histories = new WeakMap<Project, History>();

/** The node as it was in the last commit at which it `matches`, following it back through moves between files. */
export function findInHistory(
  project: Project,
  node: GraphNode,
  matches: (past: GraphNode) => boolean,
): Promise<PastNode | undefined> {
  const history = histories.get(project) ?? new History(project);
  histories.set(project, history);
  return history.find(node, matches);
}
