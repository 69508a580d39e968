import { createRequire } from 'node:module';
import type { FastifySchemaCompiler, FastifyServerOptions } from 'fastify';
import { once } from '../model/once.js';

type Compile = FastifySchemaCompiler<{ required?: string[]; properties?: Record<string, object> }>;
type Validate = ReturnType<Compile>;

const ajv = (customOptions: object): (() => Compile) =>
  once(() => createRequire(import.meta.url)('@fastify/ajv-compiler')()({}, { customOptions }));

/** Forms send only text, and browsers add parameters of their own. */
const forPages = ajv({});
/** A program that misspells a name or a type should hear of it, and not have a part of its request dropped. */
const forParameters = ajv({ removeAdditional: false });
const forJson = ajv({ removeAdditional: false, coerceTypes: false, allowUnionTypes: true });

export const API = '/api/v1';

/** Compiling every route's schema would take longer than the rest of the server's start, so each waits for its use. */
const compileWhenUsed: Compile = (route) => {
  const { schema, url, httpPart } = route;
  const compiler = !url.startsWith(`${API}/`) ? forPages : httpPart === 'body' ? forJson : forParameters;
  const compiled = once(() => compiler()(route));
  const needsNothing =
    httpPart === 'querystring' &&
    !schema.required?.length &&
    !Object.values(schema.properties ?? {}).some((property) => 'default' in property);
  const validate: Validate = (data) => {
    if (needsNothing && Object.keys(data).length === 0) return true;
    const result = compiled()(data);
    validate.errors = compiled().errors;
    return result;
  };
  return validate;
};

/** Schemas of replies describe them and don't filter them, so nothing that a route says is silently left out. */
export const SCHEMA_CONTROLLER = {
  compilersFactory: { buildValidator: () => compileWhenUsed, buildSerializer: () => () => JSON.stringify },
} as unknown as NonNullable<FastifyServerOptions['schemaController']>;
