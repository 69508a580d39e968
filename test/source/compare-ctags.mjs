// Compares the C functions that the built scanner finds with those that Universal Ctags finds.
// Usage: node test/source/compare-ctags.mjs [--list] FOLDER...
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { decode } from '../../dist/files/decode.js';
import { scanSource } from '../../dist/source/index.js';

const { values, positionals: folders } = parseArgs({ options: { list: { type: 'boolean' } }, allowPositionals: true });
if (!folders.length) {
  console.error('Usage: node test/source/compare-ctags.mjs [--list] FOLDER...');
  process.exit(2);
}

const files = folders.flatMap((folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && /\.[ch]$/.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name)),
);
const options = [
  '--language-force=C',
  '--kinds-C=f',
  '--fields=+ne',
  '--excmd=number',
  '--sort=no',
  '-f',
  '-',
  '-L',
  '-',
];
const tags = new Map(files.map((file) => [file, []]));
for (const row of execFileSync('ctags', options, {
  input: files.join('\n'),
  encoding: 'utf8',
  maxBuffer: 2 ** 30,
}).split('\n')) {
  const [name, file] = row.split('\t');
  tags
    .get(file)
    ?.push({ name, line: Number(/\tline:(\d+)/.exec(row)?.[1]), end: Number(/\tend:(\d+)/.exec(row)?.[1]) });
}

const differences = { missed: [], 'other name': [], 'other end': [], 'only here': [] };
let total = 0;
let bytes = 0;
let milliseconds = 0;
for (const [file, expected] of tags) {
  const { text } = decode(file, readFileSync(file));
  const started = performance.now();
  const { items } = scanSource(file, text, { markers: true, customTags: [] }).value;
  milliseconds += performance.now() - started;
  bytes += text.length;
  total += expected.length;
  const functions = items.filter(({ kind }) => kind === 'function' || kind === 'test');
  const unmatched = new Set(functions);
  for (const { name, line, end } of expected) {
    const item = functions.find((found) => found.code.line <= line && line <= found.end);
    const place = `${file}:${line} ${name}`;
    unmatched.delete(item);
    if (!item) differences.missed.push(place);
    // Ctags calls a function that a macro defines by the macro's name.
    else if (![item.name, ...item.aliases].some((own) => own.split('(')[0].trim() === name)) {
      differences['other name'].push(`${place} is ${item.name}`);
    } else if (end && end !== item.end) differences['other end'].push(`${place} ends at ${item.end}, not ${end}`);
  }
  for (const { name, code } of unmatched) differences['only here'].push(`${file}:${code.line} ${name}`);
}

const same = total - differences.missed.length - differences['other name'].length;
console.log(`${files.length} files, ${(bytes / 1e6).toFixed(1)} MB, scanned in ${(milliseconds / 1000).toFixed(1)} s`);
console.log(`${same} of Ctags' ${total} functions found by place and name: ${((100 * same) / total).toFixed(2)}%`);
for (const [kind, list] of Object.entries(differences)) {
  console.log(`${kind}: ${list.length}`);
  if (values.list) for (const entry of list) console.log(`  ${entry}`);
}
process.exitCode = same >= 0.99 * total ? 0 : 1;
