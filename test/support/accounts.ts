import { openAccounts } from '../../server/accounts/index.js';
import { accountsPlace } from '../../server/accounts/location.js';
import { ROLES } from '../../server/accounts/roles.js';
import { hashPassword } from '../../server/accounts/secrets.js';
import { once } from '../../server/model/once.js';

export const PASSWORD = 'a password for tests';

/** Hashing is slow on purpose, so all accounts share one. */
const hash = once(() => hashPassword(PASSWORD));

export const placeOf = (root, file?) => accountsPlace({ root, sourceRoot: root }, file);

/**
 * Gives a project accounts, which any server on it then uses. `roles` has each login's role, and by default there is
 * one named after each role. The account `editor` is `The editor <editor@example.org>`, and has PASSWORD.
 */
export async function addAccounts(root, roles = Object.fromEntries(ROLES.map((role) => [role, role]))) {
  const accounts = openAccounts(placeOf(root), { create: true });
  for (const [login, role] of Object.entries(roles))
    await accounts.users.add(login, { name: `The ${login}`, email: `${login}@example.org`, role });
  const password = await hash();
  accounts.store.write((database) => database.prepare('UPDATE users SET password = ?').run(password));
  return accounts;
}

/** Signs in at the sign-in page that a browser is showing. */
export async function signInOn(page, login, password = PASSWORD) {
  await page.getByLabel('Login').fill(login);
  await page.getByLabel('Password').fill(password);
  await Promise.all([page.waitForEvent('load'), page.getByRole('button', { name: 'Sign in' }).click()]);
}
