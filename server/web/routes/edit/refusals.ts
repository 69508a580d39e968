import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { AccountsUnavailable } from '../../../accounts/faults.js';
import { Conflict, Refusal } from '../../../edit/index.js';
import { UserError } from '../../../model/diagnostic.js';
import { describeLocation } from '../../../model/span.js';
import type { View } from '../../../pages/page.js';
import { relationRowsIn } from '../../forms/node.js';
import type { Columns } from '../../forms/rows.js';
import { sendError } from '../../plugins/errors.js';
import { sendView } from '../../plugins/views.js';

function problemsOf(error: UserError, body: unknown) {
  if (!(error instanceof Refusal)) {
    return error.diagnostics.map((found) => ({ message: `${describeLocation(found)}: ${found.message}` }));
  }
  const rows = error.problems.some(({ relation }) => relation !== undefined) ? relationRowsIn(body as Columns) : [];
  return error.problems.map(({ message, field, relation }) => ({
    message,
    field,
    row: relation === undefined ? undefined : rows[relation],
  }));
}

/** A form gets the reasons, which the page puts at their fields. A button, which has no form, gets a dialog. */
export async function sendRefusal(error: FastifyError | UserError, request: FastifyRequest, reply: FastifyReply) {
  const isImage = request.headers['content-type']?.startsWith('multipart/') && !request.headers['hx-request'];
  if (!(error instanceof UserError) || error instanceof AccountsUnavailable || request.method !== 'POST' || isImage) {
    return sendError(error, request, reply);
  }
  const message = error instanceof Refusal ? 'Nothing was saved.' : error.message;
  return sendView(reply.code(error instanceof Conflict ? 409 : 422), {
    template: request.headers['hx-request'] ? '/edit/refusal' : '/edit/refused',
    data: { message, problems: problemsOf(error, request.body) },
  });
}

/** Answers a form with another, which takes its place. */
export const sendInstead = (reply: FastifyReply, form: View, status = 409): Promise<string> =>
  sendView(reply.code(status).headers({ 'hx-retarget': 'closest form', 'hx-reswap': 'outerHTML' }), form);
