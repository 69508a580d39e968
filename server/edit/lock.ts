import { LOCK_FILE, Lock, type LockEntry, readLock, writeLock } from '../graph/lock.js';
import { reviewedLinks } from '../graph/monitors.js';
import { UserError } from '../model/diagnostic.js';
import type { Project } from '../project/types.js';
import type { Change } from './edit.js';

/** The project's lock, if it has one. A faulty one is refused, since writing it again would drop its faulty lines. */
export function lockOf(project: Project): Lock | undefined {
  if (!project.contents.has(LOCK_FILE)) return undefined;
  const faults = project.diagnostics.filter(
    ({ path, code }) => path === LOCK_FILE && code !== 'suspect-link' && code !== 'encoding',
  );
  if (faults.length) throw new UserError(`Mend ${LOCK_FILE} first.`, faults);
  return new Lock(readLock(project.read(LOCK_FILE) ?? '', []), project.config);
}

export function lockChanges(project: Project, entries: readonly LockEntry[]): Change[] {
  const content = writeLock(entries);
  return content === project.read(LOCK_FILE) ? [] : [{ path: LOCK_FILE, content }];
}

/**
 * Carries each review over a change of IDs from `before` to `after`, which have the same links in the same order.
 * A link that was suspect stays so.
 */
export function carryReviews(before: Project, after: Project, renames: ReadonlyMap<string, string>): Change[] {
  const old = lockOf(before);
  if (!old) return [];
  const now = new Lock([], after.config);
  const carried = new Map<LockEntry, LockEntry>();
  const [earlier, later] = [reviewedLinks(before.graph), reviewedLinks(after.graph)];
  for (const [index, link] of earlier.entries()) {
    const same = later.length === earlier.length ? later[index] : undefined;
    const current = same && now.current(same);
    for (const entry of current ? old.recorded(link) : []) {
      const prints = link.suspect ? { childPrint: entry.childPrint, parentPrint: entry.parentPrint } : {};
      carried.set(entry, { ...(current as LockEntry), ...prints });
    }
  }
  const renamed = (entry: LockEntry) => ({
    ...entry,
    child: renames.get(entry.child) ?? entry.child,
    parent: renames.get(entry.parent) ?? entry.parent,
  });
  return lockChanges(
    after,
    old.entries.map((entry) => carried.get(entry) ?? renamed(entry)),
  );
}
