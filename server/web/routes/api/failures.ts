import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { Refusal } from '../../../edit/index.js';
import { idOf, textLocation } from '../../../graph/nodes.js';
import type { GraphNode } from '../../../graph/types.js';
import type { Diagnostic, UserError } from '../../../model/diagnostic.js';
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

/** The validator's own message doesn't say which name it didn't know, or which values it would take. */
function explained({ message, validation: [first] = [] }: FastifyError): string {
  const { additionalProperty, allowedValues } = first?.params ?? {};
  const detail = additionalProperty ?? (Array.isArray(allowedValues) ? allowedValues.join(', ') : undefined);
  return detail === undefined ? message : `${message}: ${detail}`;
}

export function sendFailure(error: FastifyError, request: FastifyRequest, reply: FastifyReply): void {
  if (error instanceof InvalidEdit) reply.code(422).send({ error: error.message, diagnostics: error.diagnostics });
  else sendError(error.validation ? new HttpError(400, explained(error)) : error, request, reply);
}
