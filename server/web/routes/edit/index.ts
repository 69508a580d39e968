import formbody from '@fastify/formbody';
import multipart from '@fastify/multipart';
import type { FastifyInstance } from 'fastify';
import { MAX_IMAGE_BYTES } from '../../../edit/index.js';
import { byDefault } from '../../plugins/access.js';
import { documentRoutes } from './documents.js';
import { historyRoutes } from './history.js';
import { importRoutes } from './import.js';
import { newNodeRoutes } from './new-node.js';
import { nodeRoutes } from './node.js';
import { sendRefusal } from './refusals.js';
import { reviewRoutes } from './reviews.js';
import { settingsRoutes } from './settings.js';
import { structureRoutes } from './structure.js';
import { writingRoutes } from './writing.js';

const MAX_FORM_BYTES = 16 * 2 ** 20;

/** Below `/_edit/`, a GET gives a form, and a POST to the same address makes the change. */
export async function editRoutes(app: FastifyInstance): Promise<void> {
  byDefault(app, { access: 'editor' });
  await app.register(formbody, { bodyLimit: MAX_FORM_BYTES });
  await app.register(multipart, { limits: { files: 1, fields: 0, parts: 1, fileSize: MAX_IMAGE_BYTES } });
  app.setErrorHandler(sendRefusal);
  const all = [
    nodeRoutes,
    newNodeRoutes,
    structureRoutes,
    writingRoutes,
    documentRoutes,
    settingsRoutes,
    reviewRoutes,
    historyRoutes,
    importRoutes,
  ];
  for (const routes of all) routes(app);
}
