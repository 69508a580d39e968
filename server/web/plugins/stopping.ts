import { setTimeout as delay } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import { isReading } from './access.js';

/** For a client that is slow to send its change or to take the answer. A save that has begun has no limit. */
const PATIENCE_MS = 10_000;

/** A server that is told to stop answers new requests with 503, and first finishes the changes that it has taken on. */
export function stopping(app: FastifyInstance): void {
  const underWay = new Set<Promise<void>>();
  app.addHook('onRequest', async (request, { raw }) => {
    if (isReading(request) || raw.destroyed) return;
    const answered = new Promise<void>((resolve) => raw.once('close', resolve).once('finish', resolve));
    underWay.add(answered);
    void answered.then(() => underWay.delete(answered));
  });
  app.addHook('preClose', async () => {
    await app.changes.settled();
    await Promise.race([Promise.all(underWay), delay(PATIENCE_MS, undefined, { ref: false })]);
    await app.changes.settled();
  });
}
