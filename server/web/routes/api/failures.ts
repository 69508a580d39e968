import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { Refusal } from '../../../edit/index.js';
import { idOf, textLocation } from '../../../graph/nodes.js';
import type { GraphNode } from '../../../graph/types.js';
import type { Diagnostic, UserError } from '../../../model/diagnostic.js';
import { chooseFrom } from '../../../model/suggest.js';
import { HttpError } from '../../http-error.js';
import { sendError } from '../../plugins/errors.js';

export const diagnosticJson = (found: Diagnostic) => ({ ...found, node: found.node ?? null });

/** An edit that is well-formed, and that the project can't take. It always has a diagnostic. */
export class InvalidEdit extends HttpError {
  readonly diagnostics: object[];

  constructor(cause: UserError, node?: GraphNode) {
    super(422, cause.message);
    const problems = cause instanceof Refusal ? cause.problems : [{ message: cause.message }];
    const place = node ? textLocation(node) : { path: null, line: null, column: null };
    const own = { severity: 'error', code: 'refused', ...place, node: (node && idOf(node)) ?? null };
    this.diagnostics =
      cause.diagnostics.length > 0
        ? cause.diagnostics.map((found, index) => ({ ...problems[index], ...diagnosticJson(found) }))
        : problems.map((problem) => ({ ...own, ...problem }));
  }
}

/** The validator's own message doesn't say which name it didn't know, or which names or values it would take. */
function explained(
  { message, validation: [first] = [], validationContext }: FastifyError,
  request: FastifyRequest,
): string {
  const { additionalProperty, allowedValues } = first?.params ?? {};
  if (Array.isArray(allowedValues)) return `${message}: ${allowedValues.join(', ')}`;
  if (typeof additionalProperty !== 'string') return message;
  const schema = validationContext && first?.instancePath === '' && request.routeOptions.schema?.[validationContext];
  const known = Object.keys((schema as { properties?: object } | undefined)?.properties ?? {});
  return `${message}: ${additionalProperty}. ${known.length ? chooseFrom(additionalProperty, known) : 'Leave it out.'}`;
}

/** What a program's author can do about a refusal that is worded for a browser, or not at all. */
function adviceFor({ statusCode }: FastifyError, { headers }: FastifyRequest): string | undefined {
  if (statusCode === 415) return 'Set Content-Type to application/json, or for a file to application/octet-stream.';
  if (statusCode !== 401) return undefined;
  const making = 'under Your account, or with `plumbline user token`.';
  return /^Bearer\b/i.test(headers.authorization ?? '')
    ? `Make a new one ${making}`
    : `Send "Authorization: Bearer TOKEN". Make one ${making}`;
}

export function sendFailure(error: FastifyError, request: FastifyRequest, reply: FastifyReply): void {
  const advice = adviceFor(error, request);
  if (advice) error.message = `${error.message.replace(/\.?$/, '.')} ${advice}`;
  if (error instanceof InvalidEdit) reply.code(422).send({ error: error.message, diagnostics: error.diagnostics });
  else sendError(error.validation ? new HttpError(400, explained(error, request)) : error, request, reply);
}
