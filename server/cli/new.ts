import { mkdirSync } from 'node:fs';
import { Edit } from '../edit/edit.js';
import { startProject } from '../edit/new-project.js';
import { open } from './open.js';
import { oneLine, printError } from './output.js';
import { save } from './save.js';

export async function run(path: string): Promise<number> {
  mkdirSync(path, { recursive: true });
  const { loader, project } = await open([path], { cache: false });
  const edit = new Edit(loader, project);
  await startProject(edit);
  save(edit, false);
  printError('Documents are read from docs/ and code from src/. To read other folders, add them in strictdoc.toml.');
  printError(
    `Next, run \`plumbline server\` or \`plumbline check\` in ${path === '.' ? 'this folder' : oneLine(path)}.`,
  );
  return 0;
}
