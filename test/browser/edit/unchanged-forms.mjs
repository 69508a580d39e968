// Sends back every form of a project as it came, in Chromium, and reports each that is refused or changes a file.
// It works on copies. After `npm run build`: node test/browser/edit/unchanged-forms.mjs FOLDER...
// CHROMIUM names the browser, if that isn't `chromium` on the PATH.

import { cpSync, existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { keyOf } from '../../../dist/edit/index.js';
import { hasFile, hasForm } from '../../../dist/pages/forms/handles.js';
import { startServer } from '../../../dist/web/server.js';
import { bytesOf } from './bytes.mjs';

/** Runs in the page. It gives nothing if the server found no change to make. */
async function sendBack(url) {
  const shown = await fetch(url);
  const form = new DOMParser().parseFromString(await shown.text(), 'text/html').forms[0];
  if (!shown.ok) return `no form (${shown.status})`;
  const response = await fetch(form.getAttribute('hx-post'), {
    method: 'POST',
    headers: { 'x-csrf-token': await (await fetch('/_edit/token')).text(), 'hx-request': 'true' },
    body: new URLSearchParams(new FormData(form)),
  });
  if (!response.ok) return `refused (${response.status}): ${(await response.text()).replace(/<[^>]*>/g, ' ').trim()}`;
  return (await response.json()).id && 'changed a file';
}

async function check(page, folder, root) {
  cpSync(folder, root, { recursive: true, verbatimSymlinks: true });
  const before = bytesOf(root);
  const server = await startServer({ paths: [root], port: 0 });
  const { nodes, documents } = server.workspace.current.project.graph;
  const forms = [
    ...nodes.filter(hasForm).map((node) => ['node', 'node', keyOf(node)]),
    ...documents.filter(hasFile).flatMap(({ path }) => ['settings', 'grammar'].map((form) => [form, 'document', path])),
  ];
  const faults = [];
  await page.goto(`${server.url}_edit/token`);
  for (const [form, parameter, value] of forms) {
    const fault = await page.evaluate(sendBack, `/_edit/${form}?${new URLSearchParams({ [parameter]: value })}`);
    if (fault) faults.push(`the ${form} form of ${value}: ${fault}`);
  }
  await server.close();
  const after = bytesOf(root);
  const differing = Object.keys({ ...before, ...after }).filter((path) => before[path] !== after[path]);
  return { kinds: forms.map(([form]) => form), faults: [...faults, ...differing.map((path) => `${path} differs`)] };
}

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'plumbline-forms-')));
process.env.PLUMBLINE_CACHE_DIR = join(scratch, 'cache');
const browser = await chromium.launch({
  executablePath:
    process.env.CHROMIUM ??
    process.env.PATH.split(delimiter)
      .map((folder) => join(folder, 'chromium'))
      .find(existsSync),
  args: ['--disable-gpu', '--disable-background-networking', '--disable-component-update'],
});
const totals = { node: 0, settings: 0, grammar: 0, faults: 0 };
try {
  const page = await browser.newPage();
  for (const [index, folder] of process.argv.slice(2).entries()) {
    const { kinds, faults } = await check(page, folder, join(scratch, String(index), basename(folder)));
    for (const kind of kinds) totals[kind]++;
    totals.faults += faults.length;
    for (const fault of faults) console.log(`${folder}: ${fault}`);
  }
} finally {
  await browser.close();
  rmSync(scratch, { recursive: true, force: true });
}
console.log(`${totals.node} nodes, ${totals.settings} settings, ${totals.grammar} grammars: ${totals.faults} faults`);
process.exitCode = totals.faults > 0 ? 1 : 0;
