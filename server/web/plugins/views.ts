import view from '@fastify/view';
import type { FastifyInstance, FastifyReply } from 'fastify';
import type { View } from '../../pages/page.js';
import { createTemplates, VIEWS } from '../../pages/templates.js';
import { readerView } from '../reader.js';

export async function views(app: FastifyInstance): Promise<void> {
  await app.register(view, { engine: { eta: createTemplates() }, root: VIEWS, production: true });
}

export const sendView = (reply: FastifyReply, { template, data }: View): Promise<string> =>
  reply.viewAsync(template, { ...data, reader: readerView(reply.request) });
