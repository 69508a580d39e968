import { readBlobs } from '../../files/repository/objects.js';
import { fromTop, isOutside, type Repository } from '../../files/repository/open.js';
import { EMPTY_TREE, type Overlay, overlayTree, type Tree } from '../../files/tree.js';
import type { GraphNode } from '../../graph/types.js';
import { isGrammarName } from '../../sdoc/index.js';
import { findConfigFiles, PYTHON_FILE, TOML_FILE } from '../config/index.js';
import { load } from '../load.js';
import type { Memory } from '../readings.js';
import type { Project } from '../types.js';

/** Some files of a project at one time. To follow one node, far fewer are needed than the project has. */
export interface Excerpt {
  /** Missing for the files as `project` has them. */
  commit: string | undefined;
  /** Where the project's folder was then, from the top of the repository. */
  folder: string;
  /** From that folder. */
  paths: readonly string[];
}

const KEPT = 64;

export const sortedPaths = (paths: (string | undefined)[]): string[] =>
  [...new Set(paths.filter((path) => path !== undefined))].sort();

/** The files that a node's fields depend on. */
export function filesOf({ config, graph }: Project, node: GraphNode): string[] {
  const homes = graph.documents.filter(({ uid }) => config.sourceNodes.some(({ documentUid }) => documentUid === uid));
  const documents = [node.document, ...(node.comment ? homes : [])].flatMap(({ path, grammar }) => [
    path,
    grammar.path,
  ]);
  const fragments = [];
  for (let outer: GraphNode | undefined = node; outer?.document === node.document; outer = outer.container)
    fragments.push(outer.at.path);
  return sortedPaths([TOML_FILE, PYTHON_FILE, config.file, node.comment?.source.file, ...fragments, ...documents]);
}

/** Loads excerpts as projects. Many nodes share their files, so the latest are kept. */
export class Excerpts {
  readonly #project: Project;
  readonly #repository: Repository;
  readonly #kept = new Map<string, Promise<Project>>();
  #memory: Memory = new Map();

  constructor(project: Project, repository: Repository) {
    this.#project = project;
    this.#repository = repository;
  }

  load(excerpt: Excerpt): Promise<Project> {
    const key = [excerpt.commit, excerpt.folder, ...excerpt.paths].join('\0');
    const project = this.#kept.get(key) ?? this.#load(excerpt);
    this.#kept.set(key, project);
    for (const oldest of [...this.#kept.keys()].slice(0, -KEPT)) this.#kept.delete(oldest);
    return project;
  }

  /** Of a source outside the repository, git has no record, so it is taken as it is now. */
  async #read({ commit, folder, paths }: Excerpt): Promise<Overlay> {
    const recorded = commit === undefined ? [] : paths.filter((path) => !isOutside(fromTop(folder, path)));
    const names = recorded.map((path) => `${commit}:${fromTop(folder, path)}`);
    const contents = await readBlobs(this.#repository.top, names);
    const files = new Map(recorded.map((path, index) => [path, contents[index]]));
    return new Map(paths.map((path) => [path, files.has(path) ? files.get(path) : this.#project.readBytes(path)]));
  }

  async #load(excerpt: Excerpt): Promise<Project> {
    const { root, file } = this.#project.config;
    const overlay = await this.#read(excerpt);
    const files = overlayTree(EMPTY_TREE, overlay);
    const grammars: string[] = [];
    const tree: Tree = {
      ...files,
      read(path) {
        if (isGrammarName(path) && !overlay.has(path)) grammars.push(path);
        return files.read(path);
      },
    };
    const named = file !== undefined && file !== TOML_FILE && file !== PYTHON_FILE ? overlay.get(file) : undefined;
    const configFiles = () => (file && named ? [{ path: file, bytes: named }] : findConfigFiles(tree));
    const { project, memory } = await load({
      scope: { root, inputs: [''], configFiles },
      options: { paths: [root] },
      tree: () => tree,
      folderAt: (path) => path,
      commit: excerpt.commit,
      earlier: [{ memory: this.#memory }],
      cache: () => undefined,
      customChecks: false,
    });
    this.#memory = memory;
    // A document may then have imported another grammar than it does now.
    return grammars.length ? this.#load({ ...excerpt, paths: sortedPaths([...excerpt.paths, ...grammars]) }) : project;
  }
}
