import Fastify, { type FastifyInstance } from 'fastify';
import { version } from '../../../files/package-root.js';
import { once } from '../../../model/once.js';
import { API, SCHEMA_CONTROLLER } from '../../compilers.js';
import { operation } from './operation.js';
import { COMPONENTS } from './shapes.js';

const ABOUT =
  'Reads and changes the project that this server has open. Each edit is checked and then written to the files, all of it or none. Later releases may add routes and keys.';

/** The library has to see routes being added, so they are added once more, to an application that never listens. */
async function describe({ routeList, hosting, workspace }: FastifyInstance): Promise<object> {
  const copy = Fastify({ schemaController: SCHEMA_CONTROLLER });
  await copy.register((await import('@fastify/swagger')).default, {
    openapi: {
      openapi: '3.1.0',
      info: { title: `Plumbline: ${workspace.current.project.config.title}`, version: version(), description: ABOUT },
      servers: [{ url: (hosting.publicUrl?.href ?? hosting.base).slice(0, -1) || '/' }],
      components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
      security: hosting.accounts ? [{ token: [] }, ...(hosting.anonymous ? [{}] : [])] : [],
    },
    stripBasePath: false,
    refResolver: { buildLocalReference: ({ $id }) => String($id) },
  });
  for (const shape of COMPONENTS) copy.addSchema(shape);
  for (const { method, url, schema = {}, handler } of routeList) {
    if (method === 'HEAD' || !url.startsWith(`${API}/`)) continue;
    const upload = schema.consumes && { body: { type: 'string', format: 'binary' } };
    // The route's own schema can't demand it, since its lack is to be answered with 428 and not 400.
    const match = 428 in Object(schema.response) && { headers: { ...Object(schema.headers), required: ['if-match'] } };
    copy.route({ method, url, handler, schema: structuredClone({ ...schema, ...upload, ...match }) });
  }
  await copy.ready();
  return copy.swagger();
}

export function descriptionRoutes(app: FastifyInstance): void {
  const description = once(() => describe(app));
  const options = operation('Project', { id: 'describe', summary: 'This description', gives: { type: 'object' } });
  app.get('/openapi.json', options, () => description());
}
