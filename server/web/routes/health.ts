import type { FastifyInstance } from 'fastify';

/** For a proxy or a supervisor. It says nothing about the project, whose own faults don't make the server unwell. */
export async function healthRoutes(app: FastifyInstance): Promise<void> {
  app.get('/healthz', { config: { access: 'public' } }, async (_, reply) => {
    app.hosting.accounts?.store.read(() => {});
    reply.header('cache-control', 'no-store');
    return { status: 'ok' };
  });
}
