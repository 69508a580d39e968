import type { FastifyInstance, FastifyRequest } from 'fastify';
import { Edit } from '../../../edit/index.js';
import { Proposals } from '../../../edit/proposals.js';
import { refuse } from '../../../edit/refusal.js';
import { checkSize } from '../../../exchange/import/archive.js';
import type { InputFile } from '../../../exchange/import/types.js';
import { isRooted, normalisePath } from '../../../files/paths.js';
import { MAX_FILE_BYTES } from '../../../files/tree.js';
import { importForm, importPreview } from '../../../pages/forms/import.js';
import { sendView } from '../../plugins/views.js';
import { FLAG, objectOf, TEXT, textParameters } from '../schemas.js';
import { change } from './outcome.js';
import { sendInstead } from './refusals.js';

/** One byte more than a file may have, by which a larger one is told. */
const LIMITS = { files: 1, fields: 4, parts: 5, fieldSize: 4000, fileSize: MAX_FILE_BYTES + 1 };

async function readUpload(request: FastifyRequest): Promise<{ file: InputFile; fields: Map<string, string> }> {
  const fields = new Map<string, string>();
  let file: InputFile | undefined;
  for await (const part of request.parts({ limits: LIMITS })) {
    if (part.type === 'field') fields.set(part.fieldname, String(part.value).trim());
    else file = { name: part.filename, bytes: await part.toBuffer() };
  }
  if (!file?.name) return refuse('Choose a file.', 'file');
  checkSize(file.name, file.bytes.length);
  return { file, fields };
}

export function importFolder(given: string): string {
  const folder = normalisePath(given);
  if (isRooted(folder) || folder.split('/').some((part) => part.startsWith('.')))
    refuse('Give a folder inside the project, and not a hidden one.', 'folder');
  return folder;
}

/** A file is sent once, for the preview. Saying yes then writes what the preview showed. */
export function importRoutes(app: FastifyInstance): void {
  const proposals = new Proposals<{ label: string; replaces: boolean; document: string | undefined }>();

  app.get('/import', { schema: { querystring: textParameters([]) } }, (_, reply) => sendView(reply, importForm()));

  app.post('/import-preview', async (request, reply) => {
    const { file, fields } = await readUpload(request);
    const merges = fields.get('mode') === 'merge';
    const encoding = fields.get('encoding') || undefined;
    const { loader } = app.workspace;
    const edit = new Edit(loader, await loader.load());
    const notes = merges
      ? await (await import('../../../exchange/merge/index.js')).mergeFile(edit, file, {
          encoding,
          deleteMissing: fields.has('deleteMissing'),
        })
      : await (await import('../../../exchange/import/index.js')).importFile(edit, file, {
          encoding,
          into: importFolder(fields.get('folder') ?? ''),
          overwrite: true,
        });
    edit.verify();
    const { files, project } = edit;
    const paths = new Set(files.map(({ path }) => path));
    const about = {
      label: `${merges ? 'Merged' : 'Imported'} ${file.name}`,
      replaces: !merges && files.some(({ before }) => before),
      document: project.graph.documents.find(({ path }) => paths.has(path))?.path,
    };
    const proposal = files.length > 0 ? proposals.add(edit, about) : undefined;
    return sendInstead(reply, importPreview(edit, { name: file.name, merges, notes, proposal }), 200);
  });

  const body = objectOf({ proposal: TEXT }, { replace: FLAG });
  app.post<{ Body: { proposal: string; replace?: boolean } }>('/import', { schema: { body } }, async (request) => {
    const { body } = request;
    const { label, replaces, document } = proposals.about(body.proposal);
    if (replaces && !body.replace)
      refuse('Tick this to replace them, or cancel and merge the file instead.', 'replace');
    const outcome = await change(request, label, async (edit) => {
      await proposals.apply(edit, body.proposal);
      return document ? { document, leave: true } : undefined;
    });
    proposals.forget(body.proposal);
    return outcome;
  });
}
