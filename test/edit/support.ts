import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Edit } from '../../server/edit/edit.js';
import { createLoader } from '../../server/project/index.js';

export async function startEdit(root) {
  const loader = createLoader({ paths: [root], cache: false });
  return new Edit(loader, await loader.load());
}

/** Makes a change to the project in a folder, and saves it. */
export async function edited(root, change, ...parameters) {
  const edit = await startEdit(root);
  await change(edit, ...parameters);
  edit.save();
  return edit;
}

/** Every file in a folder, with its bytes. */
export const snapshot = (root) =>
  Object.fromEntries(
    readdirSync(root, { recursive: true })
      .filter((name) => statSync(join(root, name)).isFile())
      .map((name) => [name, readFileSync(join(root, name))]),
  );
