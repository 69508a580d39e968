import { Invalid } from '../../../accounts/faults.js';
import type { Accounts } from '../../../accounts/index.js';
import { covers, ROLES, type Role } from '../../../accounts/roles.js';
import { sessionOf, startSession } from '../../caller.js';
import { oneOf, SHORT_TEXT } from '../schemas.js';
import type { PasswordCheck } from './attempts.js';
import { type AccountPage, type Forms, tokensView } from './forms.js';

/** A person's own account. Their name and address are not theirs to change, since commits go by those. */
export function ownRoutes(forms: Forms, accounts: Accounts, checkPassword: PasswordCheck): void {
  const { users, sessions, tokens } = accounts;
  const page: AccountPage = {
    address: 'me',
    access: 'viewer',
    screen: (account) => ({
      title: 'Your account',
      template: '/accounts/me',
      data: {
        account,
        tokens: tokensView(accounts, account),
        allowed: ROLES.filter((role) => covers(account.role, role)),
      },
    }),
  };
  forms.page(page);

  type Passwords = { current: string; password: string; again: string };
  const passwords = { current: SHORT_TEXT, password: SHORT_TEXT, again: SHORT_TEXT };
  forms.form<Passwords>(page, 'password', passwords, async ({ current, password, again }, account, reply) => {
    if (password !== again) throw new Invalid('again', 'The two new passwords differ.');
    if (!(await checkPassword(reply, account.login, current)))
      throw new Invalid('current', 'This is not your current password.');
    await users.setPassword(account.login, password);
    startSession(accounts, reply, account);
    return { message: 'Changed your password, and signed out every other browser.' };
  });

  forms.form(page, 'sign-out-others', {}, (_, account, reply) => {
    sessions.endAll(account, sessionOf(accounts, reply.request));
    return { message: 'Signed out every other browser.' };
  });

  type Wanted = { label: string; role: Role; days: string };
  forms.form<Wanted>(page, 'token', { label: SHORT_TEXT, role: oneOf(ROLES), days: SHORT_TEXT }, (body, { login }) => {
    const { id, secret } = tokens.create(login, { ...body, days: body.days === '' ? undefined : Number(body.days) });
    return { message: `Made the token ${id}. Copy it now, since it can't be shown again.`, secret };
  });

  forms.form<{ token: string }>(page, 'revoke', { token: SHORT_TEXT }, ({ token }, account) => {
    tokens.revoke(account, token);
    return { message: `Revoked the token ${token}.` };
  });
}
