import { randomUUID } from 'node:crypto';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Invalid } from '../../../accounts/faults.js';
import type { Accounts } from '../../../accounts/index.js';
import { covers, ROLES, type Role } from '../../../accounts/roles.js';
import { SHORTEST_PASSWORD } from '../../../accounts/secrets.js';
import type { Account } from '../../../accounts/users.js';
import { withParameters } from '../../../pages/answers/labels.js';
import { frame } from '../../../pages/frame.js';
import { createPage, type Screen } from '../../../pages/page.js';
import type { Caller } from '../../caller.js';
import { HttpError } from '../../http-error.js';
import { actorOf } from '../../plugins/logging.js';
import { sendView } from '../../plugins/views.js';
import { objectOf, textParameters } from '../schemas.js';

/** How long the outcome of a form waits for the page that shows it. */
const KEPT_MS = 60_000;

/** A page below `/_account/`. `login` names the account that it is about, if that isn't the reader's own. */
export interface AccountPage {
  address: string;
  access: Role;
  screen(reader: Account, login: string): Screen;
}

/** What a form has done. */
export interface Done {
  message: string;
  /** A new token. It is shown once, and never logged. */
  secret?: string;
  /** The page to go on to, if not the form's own. */
  page?: AccountPage;
}

type Act<Body> = (body: Body, reader: Account, reply: FastifyReply) => Done | Promise<Done>;

export interface Forms {
  page(page: AccountPage): void;
  /** A form of a page. It is sent to `name`, needs the page's role, and comes back as it was filled if it is refused. */
  form<Body>(page: AccountPage, name: string, fields: Record<string, object>, act: Act<Body>): void;
}

const readerOf = ({ caller }: FastifyRequest): Account => (caller as Caller).account;

export const dayOf = (time: number): string => new Date(time).toISOString().slice(0, 10);

export const tokensView = ({ tokens }: Accounts, account: Account) =>
  tokens.list(account).map(({ id, label, role, created, expires, used }) => ({
    id,
    label,
    role,
    created: dayOf(created),
    expires: expires === null ? 'Never' : dayOf(expires),
    expired: expires !== null && expires <= Date.now(),
    used: used === null ? 'Never' : dayOf(used),
  }));

export function createForms(app: FastifyInstance): Forms {
  // A form's answer is a redirect, so that loading the page again repeats nothing.
  const outcomes = new Map<string, Done>();

  function send(reply: FastifyReply, page: AccountPage, login: string, state: object): Promise<string> {
    const { request } = reply;
    const reader = readerOf(request);
    const screen = page.screen(reader, login);
    const tabs = [
      { href: 'me', label: 'Your account', current: page.access !== 'admin' },
      { href: 'people', label: 'People', current: page.access === 'admin' },
    ];
    const data = {
      ...screen.data,
      state: { ...state, csrf: reply.generateCsrf() },
      tabs: covers(reader.role, 'admin') ? tabs : [],
      roles: ROLES,
      shortest: SHORTEST_PASSWORD,
    };
    return sendView(reply, frame(createPage(request.site, `_account/${page.address}`), { ...screen, menu: '', data }));
  }

  return {
    page(page) {
      const schema = { querystring: textParameters(['login', 'done']) };
      const options = { config: { access: page.access }, schema };
      app.get<{ Querystring: { login?: string; done?: string } }>(`/${page.address}`, options, (request, reply) => {
        const key = `${readerOf(request).id} ${request.query.done}`;
        const done = outcomes.get(key);
        outcomes.delete(key);
        return send(reply, page, request.query.login ?? '', { done });
      });
    },

    form<Body>(page: AccountPage, name: string, fields: Record<string, object>, act: Act<Body>) {
      const options = { config: { access: page.access }, schema: { body: objectOf(fields) } };
      app.post(`/${name}`, options, async (request, reply) => {
        const body = request.body as Body & { of?: string };
        try {
          const done = await act(body, readerOf(request), reply);
          request.log.info({ what: done.message, ...actorOf(request) }, 'accounts changed');
          const id = randomUUID();
          const key = `${readerOf(request).id} ${id}`;
          outcomes.set(key, done);
          setTimeout(() => outcomes.delete(key), KEPT_MS).unref();
          const next = withParameters((done.page ?? page).address, {
            login: done.page ? undefined : body.of,
            done: id,
          });
          return reply.redirect(`${app.hosting.base}_account/${next}`, 303);
        } catch (failure) {
          if (!(failure instanceof Invalid || failure instanceof HttpError)) throw failure;
          const [status, field] = failure instanceof Invalid ? [422, failure.field] : [failure.statusCode];
          // A fault of what was typed shows at its field, and any other above the forms.
          const above = !field || !(field in fields) || field === 'token';
          const refused = { form: name, field, above, message: failure.message, values: body };
          return send(reply.code(status), page, body.of ?? '', { refused });
        }
      });
    },
  };
}
