import type { Accounts } from '../../../accounts/index.js';
import { type Person, ROLES } from '../../../accounts/roles.js';
import type { Account } from '../../../accounts/users.js';
import { withParameters } from '../../../pages/answers/labels.js';
import { HttpError } from '../../http-error.js';
import { oneOf, SHORT_TEXT } from '../schemas.js';
import { type AccountPage, dayOf, type Forms, tokensView } from './forms.js';

const SIGN_IN = { password: 'Password', provider: 'Single sign-on', none: 'Tokens only' } as const;
const DETAILS = { name: SHORT_TEXT, email: SHORT_TEXT, role: oneOf(ROLES) };

/** The admin's pages: everyone's accounts, and each one's own. */
export function peopleRoutes(forms: Forms, accounts: Accounts): void {
  const { users, tokens } = accounts;
  const view = (account: Account, reader: Account) => ({
    ...account,
    href: withParameters('person', { login: account.login }),
    way: SIGN_IN[account.signIn],
    added: dayOf(account.created),
    isReader: account.id === reader.id,
    tokens: tokensView(accounts, account),
  });

  const people: AccountPage = {
    address: 'people',
    access: 'admin',
    screen: (reader) => ({
      title: 'People',
      template: '/accounts/people',
      data: { people: users.list().map((account) => view(account, reader)) },
    }),
  };
  const person: AccountPage = {
    address: 'person',
    access: 'admin',
    screen(reader, login) {
      const account = users.find(login);
      if (!account) throw new HttpError(404, `There is no account ${login}. It may have been removed.`);
      return { title: account.name, template: '/accounts/person', data: { person: view(account, reader) } };
    },
  };
  forms.page(people);
  forms.page(person);

  /** So a project always keeps an admin, and a borrowed browser isn't enough to take its owner's password. */
  function another(login: string, reader: Account, refusal: string): Account {
    const account = users.get(login);
    if (account.id === reader.id) throw new HttpError(422, refusal);
    return account;
  }

  type Addition = Person & { login: string; password: string };
  forms.form<Addition>(people, 'add', { ...DETAILS, login: SHORT_TEXT, password: SHORT_TEXT }, async (body) => {
    const { login, role } = await users.add(body.login, body, body.password);
    return { message: `Added ${login} with the role ${role}.` };
  });

  const of = { of: SHORT_TEXT };
  forms.form<Person & { of: string }>(person, 'details', { ...of, ...DETAILS }, (body, reader) => {
    if (body.role !== 'admin') another(body.of, reader, 'Only another admin can take your role away.');
    const { login, name, email, role } = users.change(body.of, body);
    return { message: `Saved ${login} as ${name}${email && ` <${email}>`}, with the role ${role}.` };
  });

  forms.form<{ of: string; password: string }>(
    person,
    'reset',
    { ...of, password: SHORT_TEXT },
    async (body, reader) => {
      const { login } = another(body.of, reader, 'Change your own password under “Your account”.');
      await users.setPassword(login, body.password);
      return { message: `Set the password of ${login}, and ended their sessions.` };
    },
  );

  forms.form<{ of: string; token: string }>(person, 'withdraw', { ...of, token: SHORT_TEXT }, (body) => {
    const account = users.get(body.of);
    tokens.revoke(account, body.token);
    return { message: `Revoked the token ${body.token} of ${account.login}.` };
  });

  forms.form<{ of: string }>(person, 'remove', { ...of, sure: oneOf(['yes']) }, (body, reader) => {
    const { login } = another(body.of, reader, 'Only another admin can remove you.');
    users.remove(login);
    return { message: `Removed ${login}, with their sessions and tokens.`, page: people };
  });
}
