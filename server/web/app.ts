import Fastify, { type FastifyInstance } from 'fastify';
import { errors, sendError } from './plugins/errors.js';
import { type Reach, security } from './plugins/security.js';
import { views } from './plugins/views.js';
import { answerRoutes } from './routes/answers.js';
import { downloadRoutes } from './routes/downloads.js';
import { eventRoutes } from './routes/events.js';
import { nodeRoutes } from './routes/nodes.js';
import { pageRoutes } from './routes/pages.js';
import type { Workspace } from './workspace.js';

export interface AppOptions extends Reach {
  workspace: Workspace;
  readOnly: boolean;
}

declare module 'fastify' {
  interface FastifyInstance {
    workspace: Workspace;
    /** No request may change the project. */
    readOnly: boolean;
  }
}

export async function buildApp({ workspace, readOnly, ...reach }: AppOptions): Promise<FastifyInstance> {
  const app = Fastify({ forceCloseConnections: true, frameworkErrors: sendError });
  app.decorate('workspace', workspace);
  app.decorate('readOnly', readOnly);
  await security(app, reach);
  await views(app);
  errors(app);
  for (const routes of [answerRoutes, downloadRoutes, eventRoutes, nodeRoutes, pageRoutes]) await app.register(routes);
  return app;
}
