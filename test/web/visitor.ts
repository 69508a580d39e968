import { PASSWORD } from '../support/accounts.js';

/** Someone with a browser's cookies, whose requests are injected. Addresses are from the site's root. */
export function visitor(app, { remoteAddress = '127.0.0.1', headers: always = {} } = {}) {
  const cookies = {};

  async function send(method, address, { headers = {}, ...options } = {}) {
    const url = app.hosting.base + address.replace(/^\//, '');
    const reply = await app.inject({
      method,
      url,
      cookies,
      remoteAddress,
      headers: { ...always, ...headers },
      ...options,
    });
    for (const { name, value } of reply.cookies ?? []) {
      if (value) cookies[name] = value;
      else delete cookies[name];
    }
    return reply;
  }

  const csrf = async () => ({ 'x-csrf-token': (await send('GET', '_edit/token')).body });
  const get = (address, headers?) => send('GET', address, { headers });

  /** Sends a form. */
  async function post(address, fields = {}) {
    const headers = { ...(await csrf()), 'content-type': 'application/x-www-form-urlencoded' };
    return send('POST', address, { headers, payload: String(new URLSearchParams(fields)) });
  }

  return {
    cookies,
    send,
    csrf,
    get,
    post,
    signIn: (login, password = PASSWORD, more = {}) => post('_account/sign-in', { login, password, ...more }),
    /** Loads the page that a reply redirects to. */
    follow: ({ headers }) => get(headers.location.slice(app.hosting.base.length)),
  };
}

/** A visitor who is signed in to an application on a project that `addAccounts` has prepared. */
export async function signedIn(app, login) {
  const person = visitor(app);
  const { statusCode } = await person.signIn(login);
  if (statusCode !== 303) throw new Error(`${login} can't sign in: ${statusCode}`);
  return person;
}
