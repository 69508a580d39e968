import { diskTree, overlayTree } from '../files/tree.js';
import { Cache, cacheFile } from './cache.js';
import { type LoadContext, type Loaded, load } from './load.js';
import { findScope } from './scope.js';
import type { Loader, OpenOptions, Project } from './types.js';

/** Throws a UserError if a path in the options doesn't exist. A fault within the project is a diagnostic instead. */
export function createLoader(options: OpenOptions): Loader {
  const scope = findScope(options);
  let last: Loaded | undefined;
  const context = (): LoadContext => ({
    scope,
    options,
    tree: (sourceRoot) => diskTree(scope.root, sourceRoot),
    memory: last?.memory ?? new Map(),
    cache: () => undefined,
    customChecks: true,
  });
  return {
    async load() {
      let cache: Cache | undefined;
      const open: LoadContext['cache'] = (config) => {
        if (options.cache !== false) cache = new Cache(cacheFile(config));
        return cache;
      };
      try {
        last = await load({ ...context(), cache: open });
        cache?.flush(scope.inputs.includes('') ? new Set(last.memory.keys()) : undefined);
        return last.project;
      } finally {
        cache?.close();
      }
    },
    async preview(overlay) {
      const tree: LoadContext['tree'] = (sourceRoot) => overlayTree(diskTree(scope.root, sourceRoot), overlay);
      return (await load({ ...context(), tree, customChecks: false })).project;
    },
    matters: (path, isFolder) => last?.matters(path, isFolder) ?? true,
    close() {
      last = undefined;
    },
  };
}

export const openProject = (options: OpenOptions): Promise<Project> => createLoader(options).load();
