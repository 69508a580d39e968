import type { FastifyInstance } from 'fastify';
import { textParameters } from './schemas.js';

/** A stream that gives the project's version, at once and after each change. */
export async function eventRoutes(app: FastifyInstance): Promise<void> {
  const options = { schema: { querystring: textParameters([]) }, exposeHeadRoute: false };
  app.get('/_parts/events', options, (_, reply) => {
    const { raw } = reply.hijack();
    raw.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store', 'x-accel-buffering': 'no' });
    const announce = ({ version }: { version: string }): void => void raw.write(`retry: 1000\ndata: ${version}\n\n`);
    announce(app.workspace.current);
    raw.on('close', app.workspace.subscribe(announce));
  });
}
