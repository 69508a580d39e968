import { createHash } from 'node:crypto';
import { lstatSync, mkdirSync, readFileSync, realpathSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { compareText, UserError } from '../../model/diagnostic.js';

/** The files that the last export wrote, each with its hash. Only these are ever removed. */
const MANIFEST = '.plumbline-site.json';

export interface Written {
  written: number;
  unchanged: number;
  removed: number;
}

const hashOf = (bytes: Buffer): string => createHash('sha1').update(bytes).digest('base64url');

function contentOf(file: string): Buffer | undefined {
  try {
    return lstatSync(file).isFile() ? readFileSync(file) : undefined;
  } catch {
    return undefined;
  }
}

function readManifest(folder: string): [path: string, hash: unknown][] {
  try {
    return Object.entries(JSON.parse(readFileSync(join(folder, MANIFEST), 'utf8')) as object);
  } catch {
    return [];
  }
}

/** Writes a file unless it already holds these bytes. A symbolic link in its place is replaced, never followed. */
function writeChanged(file: string, bytes: Buffer): boolean {
  const present = contentOf(file);
  if (present?.equals(bytes)) return false;
  try {
    mkdirSync(dirname(file), { recursive: true });
    if (!present) rmSync(file, { force: true });
    writeFileSync(file, bytes);
  } catch (cause) {
    throw new UserError(`${file} can't be written: ${(cause as Error).message}`);
  }
  return true;
}

function removeIfOurs(folder: string, path: string, hash: unknown): boolean {
  const file = join(folder, path);
  const bytes = contentOf(file);
  if (!bytes || hashOf(bytes) !== hash || !realpathSync(file).startsWith(realpathSync(folder) + sep)) return false;
  rmSync(file);
  try {
    for (let parent = dirname(file); parent.length > folder.length; parent = dirname(parent)) rmdirSync(parent);
  } catch {
    // The first folder that still holds something stays, with those above it.
  }
  return true;
}

/** The folder of a site. It leaves unchanged files alone, and at the end removes its own that are no longer wanted. */
export function openOutput(folder: string) {
  const before = readManifest(folder);
  const hashes = new Map<string, string>();
  const counts: Written = { written: 0, unchanged: 0, removed: 0 };
  return {
    write(path: string, content: string | Buffer): void {
      const bytes = typeof content === 'string' ? Buffer.from(content) : content;
      hashes.set(path, hashOf(bytes));
      counts[writeChanged(join(folder, path), bytes) ? 'written' : 'unchanged']++;
    },
    finish(): Written {
      for (const [path, hash] of before) if (!hashes.has(path) && removeIfOurs(folder, path, hash)) counts.removed++;
      const manifest = Object.fromEntries([...hashes].sort(([a], [b]) => compareText(a, b)));
      writeChanged(join(folder, MANIFEST), Buffer.from(`${JSON.stringify(manifest, undefined, 1)}\n`));
      return counts;
    },
  };
}
