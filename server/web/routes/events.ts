import type { FastifyInstance } from 'fastify';
import { admit } from '../plugins/access.js';
import { standingOf } from '../reader.js';
import { textParameters } from './schemas.js';

/** So often a stream checks its reader, and shows a proxy that it is alive. */
const BEAT_MS = 2000;

/** A stream that gives the project's version, at once and after each change. It ends when its reader's access does. */
export async function eventRoutes(app: FastifyInstance): Promise<void> {
  const options = { schema: { querystring: textParameters([]) }, exposeHeadRoute: false };
  app.get('/_parts/events', options, (request, reply) => {
    const { raw } = reply.hijack();
    if (raw.destroyed) return;
    const standing = standingOf(request.caller);

    function isStillAdmitted(): boolean {
      try {
        return standingOf(admit(request)) === standing;
      } catch {
        return false;
      }
    }

    function send(text: string): void {
      if (raw.writableEnded) return;
      if (isStillAdmitted()) raw.write(text);
      else raw.end();
    }

    const announce = ({ version }: { version: string }): void => send(`retry: 1000\ndata: ${version}\n\n`);
    raw.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store', 'x-accel-buffering': 'no' });
    if (app.hosting.accounts) send(`event: reader\ndata: ${standing}\n\n`);
    announce(app.workspace.current);
    const beat = setInterval(send, BEAT_MS, ':\n\n');
    raw.on('close', app.workspace.subscribe(announce)).on('close', () => clearInterval(beat));
  });
}
