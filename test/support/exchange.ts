import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';
import { Edit } from '../../server/edit/edit.js';
import { importFile } from '../../server/exchange/import/index.js';
import { FORMATS } from '../../server/exchange/index.js';
import { mergeFile } from '../../server/exchange/merge/index.js';
import { createLoader } from '../../server/project/index.js';
import { folder } from './folders.js';

async function bring(how, root, name, content, options) {
  const loader = createLoader({ paths: [root], cache: false });
  const edit = new Edit(loader, await loader.load());
  const notes = await how(edit, { name, bytes: Buffer.from(content) }, options);
  edit.save();
  const { project, files } = edit;
  return { root, project, notes, codes: notes.map(({ code }) => code), changed: files.map(({ path }) => path) };
}

export const imported = (name, content, options = {}, root = folder()) =>
  bring(importFile, root, name, content, options);

export const merged = (root, name, content, options = {}) => bring(mergeFile, root, name, content, options);

/** A format's files, with the first as `content`, and its warnings. */
export async function exported(project, format, options = {}) {
  const warnings = [];
  const files = await (await FORMATS.get(format).load())(project, { ...options, warn: (text) => warnings.push(text) });
  return { files, content: [...files.values()][0], warnings };
}

/** The faults with which a piece of work is refused, each as `path:line message`. */
export const refusal = (work) =>
  work.then(
    () => 'not refused',
    (failure) =>
      failure.diagnostics.map(({ path, line, message }) => `${path}:${line} ${message}`).join('\n') || failure.message,
  );

export function zip(files) {
  const archive = new ZipFile();
  for (const [path, content] of Object.entries(files)) archive.addBuffer(Buffer.from(content), path);
  archive.end();
  return buffer(archive.outputStream);
}

/** Texts that SDoc, markup, XML or a spreadsheet could take for something else. */
export const AWKWARD = [
  'before\n<<<\nafter',
  'NOTE: >>>\nmore',
  '>>> at the start',
  'see [LINK: nowhere]',
  '[ANCHOR: twice]\n[ANCHOR: twice]',
  '<<<<<<< ours\n=======\n>>>>>>> theirs',
  '*one, `two, |three| and four_\n.. five:: six',
  'a < b && "c" > d, <b>e</b> &amp; <https://example.org>',
  '[REQUIREMENT]\n  indented\n\n\nafter two empty lines',
  '=1+1',
  "'=quoted",
  '_x0041_ and größe 📏',
];
