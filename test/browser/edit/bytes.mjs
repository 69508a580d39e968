import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';

/** Every file of a project, with one character for each byte. */
export function bytesOf(root) {
  const files = readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => !entry.isDirectory())
    .map((entry) => relative(root, join(entry.parentPath, entry.name)).replaceAll('\\', '/'))
    .filter((path) => !path.startsWith('.git/') && existsSync(join(root, path)));
  return Object.fromEntries(files.map((path) => [path, readFileSync(join(root, path), 'latin1')]));
}
