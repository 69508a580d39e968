import type { SourceItem } from '../../model/source.js';
import type { GraphSource } from '../types.js';

/** A name as its suites or modules and then itself. */
export const stepsOf = (name: string): string[] => name.split(/::|\./).map((step) => step.trim());

/** How many steps two names share, if one is the ending of the other, and else 0. */
export function agreement(a: readonly string[], b: readonly string[]): number {
  const shared = Math.min(a.length, b.length);
  for (let back = 1; back <= shared; back++) if (a.at(-back) !== b.at(-back)) return 0;
  return shared;
}

/** Cargo's layout gives a file's module path: what follows `src`, or the folder of integration tests. */
function rustNames(path: string, name: string): string[][] {
  const steps = path
    .replace(/(?:\/(?:mod|lib|main))?\.rs$/, '')
    .replaceAll('-', '_')
    .split('/');
  const src = steps.lastIndexOf('src');
  const top = src < 0 ? steps.lastIndexOf('tests') : src;
  const modules = steps.slice(top + (src < 0 && top >= 0 ? 0 : 1));
  const inside = [...(src >= 0 && modules[0] === 'bin' ? modules.slice(2) : modules), ...stepsOf(name).slice(1)];
  return [steps[top - 1], 'crate'].flatMap((crate) => (crate ? [[crate, ...inside]] : []));
}

/** The names under which test runners report a function. `suites` are those that its file declares for KUnit. */
export function reportedNames({ path }: GraphSource, item: SourceItem, suites: readonly string[]): string[][] {
  if (path.endsWith('.rs')) return rustNames(path, item.name);
  if (path.endsWith('.py')) return [stepsOf(`${path.slice(0, -'.py'.length).replaceAll('/', '.')}.${item.name}`)];
  if (item.signature === '(kunit*)' && suites.length) return suites.map((suite) => [...stepsOf(suite), item.name]);
  const alias = item.signature === undefined && item.name.endsWith(')') ? item.aliases[0] : undefined;
  if (alias === undefined) return [stepsOf(item.name)];
  // Zephyr's runner leaves out the `test_` that its tests start with.
  return [...new Set([alias, alias.replace('.test_', '.')])].map(stepsOf);
}
