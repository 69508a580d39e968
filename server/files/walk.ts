import { compareText } from '../model/diagnostic.js';
import { decode } from './decode.js';
import { type IgnoreRules, isIgnored, readIgnoreRules } from './gitignore.js';
import { joinPath } from './paths.js';
import { bytesOf, type Tree, type TreeEntry, Unreadable } from './tree.js';

/** Left in each folder that an export writes, so that a later run doesn't take the export for input. */
export const OUTPUT_MARKER = '.plumbline-output';

const TOOL_FOLDERS = new Set(['.git', '.hg', '.svn', 'node_modules', '__pycache__']);
const FOLDER_MARKERS = new Set([OUTPUT_MARKER, 'pyvenv.cfg']);

export interface Walk {
  /** From where the walk starts, sorted. */
  files: string[];
  /** Those of the files that are symbolic links. */
  links: Set<string>;
  unreadable: { path: string; reason: string }[];
  /** Whether the walk would pass this path over. */
  skips(path: string, isFolder: boolean): boolean;
}

export interface WalkOptions {
  skipFolder(path: string): boolean;
  /** Whether to follow .gitignore files. */
  gitignore: boolean;
}

function rulesIn(tree: Tree, start: string, folder: string, entries: TreeEntry[]): IgnoreRules[] {
  const path = joinPath(start, joinPath(folder, '.gitignore'));
  const bytes = entries.some(({ name }) => name === '.gitignore') ? bytesOf(tree, path) : undefined;
  if (!bytes) return [];
  const { text } = decode(path, bytes);
  const chain = [readIgnoreRules(folder, text)];
  // Debian's kernel source ends its rules with `/*`, which is about Debian's own repository. Nobody opens a folder to
  // have all of it passed over, so a rule for everything doesn't count where it would leave nothing.
  const hidesAll =
    folder === '' &&
    entries.every(({ name, kind }) => name.startsWith('.') || isIgnored(chain, name, kind === 'folder'));
  return hidesAll ? [readIgnoreRules(folder, text.replace(/^\/?\*+[ \t]*$/gm, ''))] : chain;
}

/** Lists the files below a folder of a tree. Links to folders are not followed. */
export function walk(tree: Tree, start: string, { skipFolder, gitignore }: WalkOptions): Walk {
  const chains = new Map<string, IgnoreRules[]>();
  const passesOver = (chain: IgnoreRules[], path: string, name: string, isFolder: boolean) =>
    (isFolder ? TOOL_FOLDERS.has(name) || skipFolder(path) : name.startsWith('.plumbline-')) ||
    isIgnored(chain, path, isFolder);
  const found: Omit<Walk, 'skips'> = { files: [], links: new Set(), unreadable: [] };
  const marked = new Set<string>();
  const pending = [{ folder: '', above: [] as IgnoreRules[] }];
  for (const { folder, above } of pending) {
    const entries = tree.list(folder ? joinPath(start, folder) : start);
    if (entries instanceof Unreadable) {
      if (!entries.missing) found.unreadable.push({ path: folder, reason: entries.reason });
      continue;
    }
    if (folder && entries.some(({ name }) => FOLDER_MARKERS.has(name))) {
      marked.add(folder);
      continue;
    }
    const chain = gitignore ? [...above, ...rulesIn(tree, start, folder, entries)] : [];
    chains.set(folder, chain);
    for (const { name, kind } of entries) {
      const path = joinPath(folder, name);
      if (passesOver(chain, path, name, kind === 'folder')) continue;
      if (kind === 'folder') pending.push({ folder: path, above: chain });
      else found.files.push(path);
      if (kind === 'link') found.links.add(path);
    }
  }
  found.files.sort(compareText);
  const skips = (path: string, isFolder: boolean) => {
    const names = path.split('/');
    let chain = chains.get('') ?? [];
    return names.some((name, index) => {
      const partial = names.slice(0, index + 1).join('/');
      const skipped = marked.has(partial) || passesOver(chain, partial, name, isFolder || index < names.length - 1);
      chain = chains.get(partial) ?? chain;
      return skipped;
    });
  };
  return { ...found, skips };
}
