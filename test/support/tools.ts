import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, it } from 'vitest';

/** The full path of the first of these programs that is on PATH. */
export const findProgram = (...names) =>
  names
    .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
    .find((path) => existsSync(path));

/** A suite that needs an outside tool. Without the tool it is skipped by name, and with CI=true it fails. */
export function describeWith(tool, present, name, suite) {
  if (present) return describe(name, suite);
  if (process.env.CI !== 'true') {
    console.warn(`Skipped "${name}": ${tool} is not installed.`);
    return it.skip(`${name} (needs ${tool})`, () => {});
  }
  return it(name, () => {
    throw new Error(`${tool} is not installed`);
  });
}
