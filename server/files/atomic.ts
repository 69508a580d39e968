import { randomBytes } from 'node:crypto';
import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { UserError } from '../model/diagnostic.js';
import { sha256 } from './digest.js';
import { openJournal } from './journal.js';

export interface FileWrite {
  /** The name to use in messages. */
  path: string;
  /** The file's real place, so that a symbolic link to it survives. */
  real: string;
  /** Nothing where the file is new, or is to go. */
  before: Buffer | undefined;
  after: Buffer | undefined;
}

/** Thrown when a file is no longer as it was read. Nothing has been written, and the change can be tried again. */
export class ChangedMeanwhile extends UserError {
  constructor(path: string) {
    super(`${path} changed meanwhile, so nothing was written. Try again.`);
  }
}

/** Whether two contents are the same, where nothing stands for a file that isn't there. */
export const sameBytes = (a: Buffer | undefined, b: Buffer | undefined): boolean => (a && b ? a.equals(b) : a === b);

const temporaryFor = (real: string): string => join(dirname(real), `.plumbline-${randomBytes(6).toString('hex')}.tmp`);

function stage(real: string, bytes: Buffer, temporary: string): void {
  mkdirSync(dirname(real), { recursive: true });
  writeFileSync(temporary, bytes, { flag: 'wx', flush: true });
  const stats = statSync(real, { throwIfNoEntry: false });
  if (!stats) return;
  if (process.getuid?.() === 0) chownSync(temporary, stats.uid, stats.gid);
  chmodSync(temporary, stats.mode);
}

function checkUnchanged({ path, real, before }: FileWrite): void {
  const now = existsSync(real) ? readFileSync(real) : undefined;
  if (!sameBytes(now, before)) throw new ChangedMeanwhile(path);
  if (!now) return;
  // Renaming over a read-only file would succeed, but whoever made it read-only meant it to stay.
  if (!(statSync(real).mode & 0o222)) throw new UserError(`${path} is read-only, so nothing was written.`);
  accessSync(real, constants.W_OK);
}

/**
 * Replaces the files, all or none. The new and the old contents are both put beside each file first, so that a full
 * disk shows before anything has changed, and undoing needs only renames. The journal goes to the first of `folders`,
 * which hold all the files.
 */
export function writeAll(writes: readonly FileWrite[], folders: readonly [string, ...string[]]): void {
  if (writes.length === 0) return;
  const staged = writes.map((write) => ({
    ...write,
    fresh: temporaryFor(write.real),
    backup: temporaryFor(write.real),
  }));
  const done: typeof staged = [];
  let journal: ReturnType<typeof openJournal> | undefined;
  let current = "The project's folder";
  try {
    const entries = staged.map(({ real, fresh, backup, before, after }) => ({
      real,
      fresh,
      backup,
      before: before && sha256(before),
      removes: !after,
    }));
    journal = openJournal(folders[0], folders, entries);
    for (const { path, real, before, after, fresh, backup } of staged) {
      current = path;
      if (after) stage(real, after, fresh);
      if (before && staged.length > 1) stage(real, before, backup);
    }
    for (const write of staged) {
      current = write.path;
      checkUnchanged(write);
    }
    journal.commit();
    for (const write of staged) {
      current = write.path;
      if (write.after) renameSync(write.fresh, write.real);
      else rmSync(write.real);
      done.push(write);
    }
  } catch (failure) {
    for (const { real, before, backup } of done) {
      if (before) renameSync(backup, real);
      else rmSync(real);
    }
    if (failure instanceof UserError) throw failure;
    throw new UserError(`${current} can't be written, so nothing was changed: ${(failure as Error).message}`);
  } finally {
    for (const path of staged.flatMap(({ fresh, backup }) => [fresh, backup])) if (existsSync(path)) rmSync(path);
    journal?.close();
  }
}
