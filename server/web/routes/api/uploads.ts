import type { FastifyInstance } from 'fastify';
import { addImage, MAX_IMAGE_BYTES } from '../../../edit/index.js';
import { MAX_FILE_BYTES } from '../../../files/tree.js';
import { importFolder } from '../edit/import.js';
import { FLAG, SHORT_TEXT, TEXT } from '../schemas.js';
import { apply, EDIT, type Editing } from './editing.js';
import { diagnosticJson } from './failures.js';
import { DOCUMENT_PATH, documentNamed, type OfDocument } from './lookup.js';
import { DRY_RUN, operation } from './operation.js';
import { DIAGNOSTIC, listOf, noted, shapeOf } from './shapes.js';

type Upload<More = object> = Editing & { Querystring: { name: string } & More; Body: Buffer | undefined };

const NAME = { name: noted({ ...SHORT_TEXT, minLength: 1 }, "The file's name") };
const ENCODING = { encoding: noted(SHORT_TEXT, 'Of a CSV file that is not in UTF-8, UTF-16 or Windows-1252') };
const TAKEN_IN = shapeOf({ diagnostics: noted(listOf(DIAGNOSTIC), 'What could not be carried over'), edit: EDIT });

const NOTHING = Buffer.alloc(0);

/** The edits that take a file. Its bytes are the request's body. */
export async function uploadRoutes(app: FastifyInstance): Promise<void> {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser(
    'application/octet-stream',
    { parseAs: 'buffer', bodyLimit: MAX_FILE_BYTES },
    (_, body, done) => done(null, body),
  );
  const shared = { needs: NAME, upload: true };

  const image = operation('Documents', {
    id: 'addImage',
    summary: 'Store an image beside a document',
    params: DOCUMENT_PATH,
    takes: DRY_RUN,
    gives: shapeOf({ path: TEXT, markup: noted(TEXT, 'What shows it in a field of that document'), edit: EDIT }),
    ...shared,
  });
  app.post<OfDocument & Upload>(
    '/documents/:path/images',
    { ...image, bodyLimit: MAX_IMAGE_BYTES },
    async (request) => {
      const { params, query, body = NOTHING } = request;
      const { result, edit } = await apply(request, `Added the image ${query.name}`, (edit) =>
        addImage(edit, documentNamed(edit.project.graph, params.path), query.name, body),
      );
      return { ...result, edit };
    },
  );

  const importing = operation('Edits', {
    id: 'importFile',
    summary: 'Make documents from ReqIF or a spreadsheet',
    takes: {
      folder: noted(SHORT_TEXT, 'Where they go'),
      overwrite: noted(FLAG, 'Replace files that exist'),
      ...ENCODING,
      ...DRY_RUN,
    },
    gives: TAKEN_IN,
    ...shared,
  });
  app.post<Upload<{ folder?: string; overwrite?: boolean; encoding?: string }>>(
    '/import',
    importing,
    async (request) => {
      const { name, folder = '', overwrite, encoding } = request.query;
      const { importFile } = await import('../../../exchange/import/index.js');
      const { result, edit } = await apply(request, `Imported ${name}`, (edit) =>
        importFile(edit, { name, bytes: request.body ?? NOTHING }, { into: importFolder(folder), overwrite, encoding }),
      );
      return { diagnostics: result.map(diagnosticJson), edit };
    },
  );

  const merging = operation('Edits', {
    id: 'mergeFile',
    summary: 'Apply the changes in a ReqIF file or a spreadsheet that has come back',
    takes: { deleteMissing: noted(FLAG, 'Delete the nodes that it lacks'), ...ENCODING, ...DRY_RUN },
    gives: TAKEN_IN,
    ...shared,
  });
  app.post<Upload<{ deleteMissing?: boolean; encoding?: string }>>('/merge', merging, async (request) => {
    const { name, deleteMissing, encoding } = request.query;
    const { mergeFile } = await import('../../../exchange/merge/index.js');
    const { result, edit } = await apply(request, `Merged ${name}`, (edit) =>
      mergeFile(edit, { name, bytes: request.body ?? NOTHING }, { deleteMissing, encoding }),
    );
    return { diagnostics: result.map(diagnosticJson), edit };
  });
}
