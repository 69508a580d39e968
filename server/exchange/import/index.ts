import { posix } from 'node:path';
import type { Change, Edit } from '../../edit/edit.js';
import { joinPath, normalisePath } from '../../files/paths.js';
import { byLocation, type Diagnostic, UserError, warning } from '../../model/diagnostic.js';
import { startOf } from '../../model/span.js';
import { combine } from './combine.js';
import { formatOf } from './detect.js';
import { settleLinks } from './links.js';
import { renderDocument } from './render.js';
import { type ImportOptions, type Incoming, type InputFile, ownNodes } from './types.js';

export type { ImportOptions, InputFile, MergeOptions } from './types.js';

/**
 * Adds the documents in a ReqIF file or a spreadsheet to an edit, and returns what couldn't be carried over. Throws a
 * UserError if the file can't be read, or would replace a file or an ID of the project.
 */
export async function importFile(edit: Edit, file: InputFile, options: ImportOptions = {}): Promise<Diagnostic[]> {
  const { project } = edit;
  const format = formatOf(file, options);
  const notes: Diagnostic[] = [];
  const into = normalisePath(options.into ?? '');
  const single = /\.sdoc$/i.test(into);
  const folder = single ? normalisePath(posix.dirname(into)) : into;
  const knownBeside = (paths: string[]) => {
    const replaced = new Set(single ? [into] : paths.map((path) => joinPath(folder, path)));
    return new Map([...project.graph.targets].filter(([, { document }]) => !replaced.has(document.path)));
  };
  const settings = { ...project.config.reqif, ...options.reqif };
  const incoming: Incoming =
    format === 'reqif'
      ? await (await import('../reqif/import.js')).importReqif(file, { ...settings, knownBeside }, notes)
      : await (await import('../excel/import.js')).importSheets(file, { ...options, format }, project.graph, notes);
  const documents = single
    ? [{ ...combine(incoming.documents, file.name, notes), path: posix.basename(into) }]
    : incoming.documents;

  const attachments = [...incoming.files]
    .map(([path, bytes]) => ({ path: joinPath(folder, path), bytes }))
    .filter(({ path, bytes }) => !project.readBytes(path)?.equals(bytes));
  const paths = documents.map(({ path }) => joinPath(folder, path));
  const taken = [...paths, ...attachments.map(({ path }) => path)].find((path) => project.readBytes(path));
  if (taken && !options.overwrite) {
    throw new UserError(`${taken} exists, so nothing was written. Update it with --merge, or replace it with --force.`);
  }
  settleLinks(documents, knownBeside(documents.map(({ path }) => path)), notes);
  const texts = documents.map(
    (document, index): Change => ({ path: paths[index] as string, bytes: Buffer.from(renderDocument(document)) }),
  );
  await edit.apply([...texts, ...attachments]);

  const loaded = new Set(edit.project.graph.documents.map(({ path }) => path));
  for (const [index, path] of paths.entries()) {
    const { length } = ownNodes(documents[index]?.nodes ?? []);
    edit.note(path, `${length} node${length === 1 ? '' : 's'}`);
    if (loaded.has(path)) continue;
    const fix = 'Check include_doc_paths, exclude_doc_paths and .gitignore.';
    notes.push(warning('import-left-out', startOf(path), "the project's masks leave this document out", { fix }));
  }
  return notes.sort(byLocation);
}
