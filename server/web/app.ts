import Fastify, { type FastifyInstance } from 'fastify';
import { Editor } from '../edit/index.js';
import { Changes } from './changes.js';
import { access } from './plugins/access.js';
import { errors, sendError } from './plugins/errors.js';
import { type Reach, security } from './plugins/security.js';
import { views } from './plugins/views.js';
import { answerRoutes } from './routes/answers.js';
import { downloadRoutes } from './routes/downloads.js';
import { editRoutes } from './routes/edit/index.js';
import { eventRoutes } from './routes/events.js';
import { nodeRoutes } from './routes/nodes.js';
import { pageRoutes } from './routes/pages.js';
import type { Workspace } from './workspace.js';

export interface AppOptions extends Reach {
  workspace: Workspace;
}

declare module 'fastify' {
  interface FastifyInstance {
    workspace: Workspace;
    editor: Editor;
    changes: Changes;
  }
}

export async function buildApp({ workspace, ...reach }: AppOptions): Promise<FastifyInstance> {
  const app = Fastify({ forceCloseConnections: true, frameworkErrors: sendError });
  app.decorate('workspace', workspace);
  app.decorate('editor', new Editor(workspace.loader));
  app.decorate('changes', new Changes(app.editor));
  await security(app, reach);
  access(app);
  await views(app);
  errors(app);
  for (const routes of [answerRoutes, downloadRoutes, eventRoutes, nodeRoutes, pageRoutes]) await app.register(routes);
  if (!workspace.readOnly) await app.register(editRoutes, { prefix: '/_edit' });
  return app;
}
