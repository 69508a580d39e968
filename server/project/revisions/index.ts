import { CommitFiles } from '../../files/repository/commit-files.js';
import { formerFolder, renames } from '../../files/repository/commits.js';
import { type Listing, listCommit } from '../../files/repository/listing.js';
import { Blobs } from '../../files/repository/objects.js';
import { openRepository, type Repository } from '../../files/repository/open.js';
import { diskTree, type Overlay, overlayTree } from '../../files/tree.js';
import type { Config } from '../../model/config.js';
import { Turns } from '../../model/turns.js';
import type { Loader, Project } from '../types.js';

/** Where the project and its sources are on disk. */
export type Home = Pick<Config, 'root' | 'sourceRoot'>;

const PROJECTS_KEPT = 4;

/** Documents may include files that the masks leave out, and those more. After this many rounds the rest is read at once. */
const MOST_ROUNDS = 4;

/** These decide which other files are read, and how. */
const READ_FIRST = /(?:^|\/)(?:strictdoc\.toml|strictdoc_config\.py|\.gitignore|plumbline\.lock|[^/]*\.sgra)$/;

/** A project as each commit has it, from git's objects alone. Nothing is written, and no custom check is run. */
export class Revisions {
  readonly #loader: Loader;
  readonly #home: () => Home;
  readonly #blobs = new Blobs();
  readonly #projects = new Map<string, Promise<Project>>();
  /** The files of the last commit that was loaded, and those that any load has needed. */
  #last: Listing['files'] | undefined;
  readonly #needed = new Set<string>();
  readonly #turns = new Turns();

  constructor(loader: Loader, home: () => Home) {
    this.#loader = loader;
    this.#home = home;
  }

  /** It is looked for each time, since one may be started while a server runs. */
  repository(): Promise<Repository> {
    return openRepository(this.#home().root);
  }

  /** The project at the commit with this ID. */
  at(commit: string): Promise<Project> {
    const project = this.#projects.get(commit) ?? this.withChanges(commit, new Map());
    this.#projects.delete(commit);
    this.#projects.set(commit, project);
    for (const oldest of [...this.#projects.keys()].slice(0, -PROJECTS_KEPT)) this.#projects.delete(oldest);
    project.catch(() => this.#projects.delete(commit));
    return project;
  }

  /** The project as it would be with some files of a commit changed. With no commit, it has just those files. */
  withChanges(commit: string | undefined, overlay: Overlay): Promise<Project> {
    return this.#turns.take(() => this.#load(commit, overlay));
  }

  /** Fetches what a load is sure to ask for, which mostly saves it a round. */
  async #fetchAhead({ files }: Listing, folder: string): Promise<void> {
    const start = folder && `${folder}/`;
    const wanted = [...files].filter(([path, { id }]) =>
      this.#needed.has(path) ? this.#last?.get(path)?.id !== id : path.startsWith(start) && READ_FIRST.test(path),
    );
    this.#last = files;
    await this.#blobs.fetch(wanted.map(([, blob]) => blob));
  }

  async #load(commit: string | undefined, overlay: Overlay): Promise<Project> {
    const { root, sourceRoot } = this.#home();
    const repository = await this.repository();
    const { top } = repository;
    const listing: Listing = commit ? await listCommit(top, commit) : { files: new Map(), folders: new Map() };
    const moved = commit && !listing.folders.has(repository.folder) && (await renames(repository, [commit, 'HEAD']));
    const folder = (moved ? formerFolder(repository.folder, moved) : undefined) ?? repository.folder;
    await this.#fetchAhead(listing, folder);
    const files = new CommitFiles(listing, this.#blobs, { top, root, folder, disk: diskTree(root, sourceRoot) });
    for (let round = 1; ; round++) {
      const project = await this.#loader.loadFrom({
        commit,
        tree: (sources) => overlayTree(files.tree(sources), overlay),
        folderAt: (path) => files.folderAt(path) ?? (overlay.size > 0 && path === sourceRoot ? path : undefined),
      });
      const { missed } = files;
      for (const path of missed) this.#needed.add(path);
      if (missed.length === 0 || round === MOST_ROUNDS || !(await files.fetchMissed())) files.settle();
      if (missed.length === 0) return project;
    }
  }
}
