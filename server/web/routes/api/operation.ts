import type {} from '@fastify/swagger';
import type { FastifySchema } from 'fastify';
import { FLAG, objectOf, TEXT } from '../schemas.js';
import { component, DIAGNOSTIC, listOf, noted, shapeOf } from './shapes.js';

const FAILURE = component('Failure', shapeOf({ error: TEXT }, { diagnostics: listOf(DIAGNOSTIC) }));

const FAILURES = {
  400: 'The request is malformed',
  401: 'A token is needed, or this one is no longer valid',
  403: 'The role is too low, the server is read-only, or another site sent the request',
  404: 'There is no such thing',
  409: 'The project changed meanwhile',
  412: 'It has changed since its ETag was given. Nothing was written.',
  413: 'The body is too large',
  415: 'The body has another Content-Type',
  422: 'The edit is invalid, and `diagnostics` says why. Nothing was written.',
  428: 'If-Match is missing',
};

export const DRY_RUN = { dryRun: noted(FLAG, 'Check the edit and give its diff, but write nothing') };

export interface Operation {
  /** Its name in a client that is made from the description. */
  id: string;
  summary: string;
  description?: string;
  params?: Record<string, object>;
  /** The parameters that it needs, and those that it may have. */
  needs?: Record<string, object>;
  takes?: Record<string, object>;
  body?: object;
  /** A parameter of its query names a node or a document, which may not exist. */
  looksUp?: boolean;
  /** It changes the project. One that takes DRY_RUN need not say so. */
  edits?: boolean;
  /** Its body is a file's bytes. */
  upload?: boolean;
  ifMatch?: 'required' | 'optional';
  gives: object;
  status?: 201;
  /** Its reply has an ETag. */
  tagged?: boolean;
}

/** A route's options. The same schemas check its requests and make the OpenAPI description. */
export function operation(tag: string, wanted: Operation): { schema: FastifySchema } {
  const { id, summary, description, params, needs = {}, takes = {}, body, ifMatch, gives, status = 200 } = wanted;
  const edits = wanted.edits ?? 'dryRun' in takes;
  const failures = {
    400: true,
    401: true,
    403: true,
    404: params || wanted.looksUp,
    409: 'version' in takes || edits,
    412: ifMatch,
    413: body ?? wanted.upload,
    415: body ?? wanted.upload,
    422: edits,
    428: ifMatch === 'required',
  };
  const headers = wanted.tagged && { headers: { ETag: noted(TEXT, 'For If-Match') } };
  const condition = noted(TEXT, 'The ETag that was last seen, or * for any');
  const done = (what: string) => ({ ...gives, description: what, ...headers });
  return {
    schema: {
      operationId: id,
      tags: [tag],
      summary,
      ...(description && { description }),
      ...(params && { params: objectOf(params) }),
      querystring: objectOf(needs, takes),
      ...(body && { body }),
      ...(wanted.upload && { consumes: ['application/octet-stream'] }),
      ...(ifMatch && { headers: { type: 'object', properties: { 'if-match': condition } } }),
      response: {
        ...(status === 201 && 'dryRun' in takes && { 200: done('A dry run') }),
        [status]: done(status === 201 ? 'It was made' : 'Success'),
        ...Object.fromEntries(
          Object.entries(FAILURES).flatMap(([code, meaning]) =>
            Reflect.get(failures, code) ? [[code, noted(FAILURE, meaning)]] : [],
          ),
        ),
      },
    },
  };
}
