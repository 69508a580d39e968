import { join } from 'node:path';
import { packagePath } from '../../files/package-root.js';
import { CODE, stampOfFolders } from '../../files/program-stamp.js';
import type { Config } from '../../model/config.js';
import { Cache } from '../../project/cache.js';
import { cacheFile } from '../../project/cache-place.js';
import type { Origins } from './output.js';

const SLOT = 'site';

/** What the last export into a folder made each page from, and what those pages needed. */
export interface Ledger {
  origins: Origins;
  needs: Record<string, string[]>;
}

/** It is kept with the cache and not in the site, whose bytes depend on nothing but the project. */
export function openLedger(
  config: Config,
  folder: string,
): { earlier: Ledger | undefined; save(ledger: Ledger): void } {
  const file = cacheFile(config, folder);
  const program = stampOfFolders([...['graph', 'pages'].map((name) => join(CODE, name)), packagePath('views')]);
  function using<T>(work: (cache: Cache) => T): T {
    const cache = new Cache(file);
    try {
      return work(cache);
    } finally {
      cache.close();
    }
  }
  const stored = using((cache) => cache.get(SLOT, program));
  return {
    earlier: stored && (JSON.parse(stored.json) as Ledger),
    save: (ledger) =>
      using((cache) => {
        cache.set(SLOT, program, () => ({ json: JSON.stringify(ledger) }));
        cache.flush();
      }),
  };
}
