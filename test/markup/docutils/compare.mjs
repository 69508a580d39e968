// Compares the built RST renderer with docutils: node test/markup/docutils/compare.mjs FOLDER...
// It takes every multi-line field and FREETEXT of the RST documents below the folders, and every .rst file.
// outline.mjs says what is compared.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { diffLines } from 'diff';
import * as markup from '../../../dist/markup/index.js';
import { flattenEntries } from '../../../dist/model/document.js';
import { markupOfDocument, readDocument } from '../../../dist/sdoc/index.js';
import { compareWithDocutils, findDocutils } from './outline.mjs';

function textsOf(path) {
  const text = readFileSync(path, 'utf8').replace(/\r\n?/g, '\n');
  if (path.endsWith('.rst')) return [{ place: path, text }];
  const document = readDocument(path, text).value;
  if (!document || markupOfDocument(document) !== 'RST') return [];
  return flattenEntries(document.entries)
    .flatMap((entry) => entry.fields ?? [])
    .filter((field) => field.multiline)
    .map((field) => ({ place: `${path}:${field.span.line}`, text: field.value }));
}

const folders = process.argv.slice(2);
if (folders.length === 0 || !findDocutils()) {
  console.error('Usage: node test/markup/docutils/compare.mjs FOLDER...\nIt needs Python with docutils.');
  process.exit(2);
}

const fields = folders
  .flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }))
  .filter((entry) => entry.isFile() && /\.(?:sdoc|ssec|rst)$/.test(entry.name))
  .flatMap((entry) => textsOf(join(entry.parentPath, entry.name)));
const distinct = [...new Map(fields.map((field) => [field.text, field])).values()];
const results = compareWithDocutils(
  markup,
  distinct.map(({ text }) => text),
);

const unequal = new Set();
for (const [index, { ours, theirs }] of results.entries()) {
  if (ours.outline === theirs.outline && ours.faulty === theirs.faulty) continue;
  unequal.add(distinct[index].text);
  console.log(`${distinct[index].place} (faults: docutils ${theirs.faulty}, ours ${ours.faulty})`);
  const changes = diffLines(`${theirs.outline}\n`, `${ours.outline}\n`).filter((part) => part.added || part.removed);
  for (const { added, value } of changes.slice(0, 6)) {
    console.log(`  ${added ? 'ours    ' : 'docutils'} ${value.replaceAll('\n', ' ').slice(0, 200)}`);
  }
}

for (const [name, all] of Object.entries({ fields, 'distinct texts': distinct })) {
  const equal = all.filter(({ text }) => !unequal.has(text)).length;
  console.log(`${equal} of ${all.length} ${name} agree (${((100 * equal) / all.length).toFixed(2)}%)`);
}
