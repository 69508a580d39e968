import { Invalid } from './faults.js';

const LONGEST = 100;
const LOGIN = /^[\p{L}\p{N}][\p{L}\p{M}\p{N}._@+-]*$/u;
const EMAIL = /^[^\s@<>\p{C}]+@[^\s@<>\p{C}]+$/u;
/** What would end a line, or turn the text around it. */
const UNSHOWABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu;

/** A login as it is stored and compared. */
export const tidyLogin = (login: string): string => login.normalize('NFKC').trim().toLowerCase();

function checkLogin(given: string): string {
  const login = tidyLogin(given);
  if (LOGIN.test(login) && login.length <= LONGEST) return login;
  throw new Invalid('login', `A login has up to ${LONGEST} letters, digits and . _ @ + -, and starts with no sign.`);
}

export function checkLine(field: 'name' | 'label', given: string): string {
  const text = given.normalize().trim();
  if (text !== '' && text.length <= LONGEST && text.search(UNSHOWABLE) < 0) return text;
  throw new Invalid(field, `A ${field} is one line of 1 to ${LONGEST} characters.`);
}

/** Names go into commits, where git drops angle brackets and refuses a name of nothing but punctuation. */
export function checkName(given: string): string {
  const name = checkLine('name', given);
  if (/[\p{L}\p{N}]/u.test(name) && !/[<>]/.test(name)) return name;
  throw new Invalid('name', 'A name has a letter or a digit, and no < or >.');
}

const isEmail = (text: string): boolean => text.length <= 254 && EMAIL.test(text);

export function checkEmail(given: string): string {
  const email = given.trim();
  if (email === '' || isEmail(email)) return email;
  throw new Invalid('email', 'An email address looks like name@example.org.');
}

export function checkNewAccount(
  given: string,
  { name, email }: { name?: string | undefined; email?: string | undefined },
) {
  const login = checkLogin(given);
  return { login, name: checkName(name?.trim() || login), email: checkEmail(email ?? '') };
}

/** The nearest to a provider's values that the checks accept. Whoever signs in there can't correct them here. */
export function fitted(given: { login: string; name: string; email: string }) {
  const cut = (text: string, length: number) => text.slice(0, length).replace(/\p{Cs}$/u, '');
  const words = tidyLogin(given.login).replace(/[^\p{L}\p{M}\p{N}._@+-]+/gu, '-');
  const login = cut(words.replace(/^[^\p{L}\p{N}]+/u, ''), LONGEST - 10) || 'person';
  const name = cut(given.name.normalize().replace(UNSHOWABLE, ' ').replace(/[<>]/g, ''), LONGEST).trim();
  return { login, name: /[\p{L}\p{N}]/u.test(name) ? name : login, email: isEmail(given.email) ? given.email : '' };
}
