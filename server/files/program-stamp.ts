import { readdirSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { digest } from './digest.js';
import { version } from './package-root.js';

/** The folder with the code that is running, in which each layer has its own. */
export const CODE = fileURLToPath(new URL('..', import.meta.url));

/** The version, and the state of the files in these folders, since a checkout can change while its version stays. */
export function stampOfFolders(folders: readonly string[]): string {
  let states = version();
  for (const folder of folders) {
    for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
      if (name.endsWith('.d.ts') || !name.includes('.')) continue;
      const { size, mtimeMs } = statSync(`${folder}/${name}`);
      states += ` ${size} ${mtimeMs}`;
    }
  }
  return digest(states);
}
