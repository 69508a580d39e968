import { assign } from '../edit/assign.js';
import { Edit } from '../edit/edit.js';
import { type OpenFlags, open } from './open.js';
import { save } from './save.js';

export async function run(
  renew: boolean,
  path: string,
  flags: OpenFlags & { includeSections?: boolean; dryRun?: boolean },
): Promise<number> {
  const { loader, project } = await open([path], flags);
  const edit = new Edit(loader, project);
  await assign(edit, { includeSections: flags.includeSections ?? false, renew });
  save(edit, flags.dryRun);
  return 0;
}
