import { readFileSync, statSync } from 'node:fs';
import { decode } from '../../files/decode.js';
import { MAX_FILE_BYTES } from '../../files/tree.js';
import { type Diagnostic, isError, UserError } from '../../model/diagnostic.js';
import { readModel } from '../../monitors/index.js';
import type { Model, ReadOptions } from '../../monitors/types.js';
import { count, describeDiagnostics } from '../output.js';

/** Throws a UserError unless there is something to read at a path. */
export function demandFile(path: string): number {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats || stats.isDirectory()) throw new UserError(`${path} ${stats ? 'is a folder' : "doesn't exist"}.`);
  return stats.size;
}

export function showDiagnostics(diagnostics: Diagnostic[], read?: (path: string) => string | undefined): void {
  process.stderr.write(describeDiagnostics(diagnostics, process.stderr, read));
}

/** Reads a model and shows its diagnostics. One with errors ends the command. */
export function openModel(path: string, options: ReadOptions): Model {
  if (demandFile(path) > MAX_FILE_BYTES) throw new UserError(`${path} is too large to be a model.`);
  const decoded = decode(path, readFileSync(path));
  const reading = decoded.binary ? undefined : readModel(path, decoded.text, options);
  const diagnostics = [...decoded.diagnostics, ...(reading?.diagnostics ?? [])];
  showDiagnostics(diagnostics, () => decoded.text);
  if (reading?.value) return reading.value;
  throw new UserError(`${path} has ${count(diagnostics.filter(isError).length, 'error')}.`);
}
