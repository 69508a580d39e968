import type { FastifyInstance, FastifyRequest } from 'fastify';
import { covers, type Person, type Role } from '../../accounts/roles.js';
import { onceEach } from '../../pages/once.js';
import type { Site } from '../../pages/site.js';

/** The least role that a route needs. A public one needs none. */
export type Access = Role | 'public';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Without it, reading needs a viewer and any other method an editor. */
    access?: Access;
  }
  interface FastifyRequest {
    /** Nobody on a server with no accounts, or for an anonymous reader. */
    person: Person | undefined;
    /** The current site as this reader gets it: `editable` only for those who may edit. Pages are made from it. */
    readonly site: Site;
  }
}

const READING = new Set(['GET', 'HEAD', 'OPTIONS']);

export const isReading = ({ method }: FastifyRequest): boolean => READING.has(method);

const neededFor = (request: FastifyRequest): Access =>
  request.routeOptions.config.access ?? (isReading(request) ? 'viewer' : 'editor');

const withoutControls = onceEach((site: Site): Site => ({ ...site, editable: false }));

/** Guards every route, also those added later. */
export function access(app: FastifyInstance): void {
  app.decorateRequest('person', undefined);
  app.decorateRequest('site', {
    getter(this: FastifyRequest) {
      const { site } = app.workspace.current;
      return this.person && !covers(this.person.role, 'editor') ? withoutControls(site) : site;
    },
  });
  app.addHook('onRequest', async (request) => {
    const needed = neededFor(request);
    if (request.person && needed !== 'public' && !covers(request.person.role, needed))
      throw Object.assign(new Error(`This needs the role ${needed}.`), { statusCode: 403 });
  });
}
