import { existsSync, mkdirSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { sdocFiles } from '../exchange/sdoc/index.js';
import { writeAll } from '../files/atomic.js';
import { relativePath } from '../files/paths.js';
import { run as runExport, type SelectFlags, select } from './export.js';
import { print, UsageError } from './output.js';

export async function run(path: string, flags: SelectFlags & { outputFile?: string }): Promise<number> {
  const { outputFile } = flags;
  if (outputFile === undefined) return runExport([path], { ...flags, formats: 'sdoc' });
  const project = await select([path], flags);
  const after = sdocFiles(project).get(relativePath(project.config.root, realpathSync(path)));
  if (!after) throw new UsageError('--output-file goes with a single document. For a folder, give --output-dir.');
  // The output may be the document itself, so it is never left half written.
  const exists = existsSync(outputFile);
  const real = exists ? realpathSync(outputFile) : resolve(outputFile);
  const filtered = flags.filterNodes ?? flags.filterRequirements ?? flags.filterSections;
  if (filtered !== undefined && real === realpathSync(path))
    throw new UsageError('With a filter, --output-file must not be the document itself.');
  mkdirSync(dirname(real), { recursive: true });
  writeAll([{ path: outputFile, real, before: exists ? readFileSync(real) : undefined, after }], [dirname(real)]);
  print(outputFile);
  return 0;
}
