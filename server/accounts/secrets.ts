import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { sha256 } from '../files/digest.js';
import { Invalid } from './faults.js';

export const newSecret = (): string => randomBytes(32).toString('base64url');

/** A random secret can't be guessed, so a fast hash keeps it as well as a slow one would. */
export const hashSecret = (secret: string): string => sha256(secret);

export const SHORTEST_PASSWORD = 8;
const LONGEST_PASSWORD = 1000;

/** 32 MB, three times over. Each hash names its own cost, so this can be raised. */
const COST = { ln: 15, r: 8, p: 3 };
const STORED = /^\$scrypt\$ln=(\d\d),r=(\d\d?),p=(\d\d?)\$([\w-]{22})\$([\w-]{43})$/;

/** Keyboards differ in how they compose a letter with an accent. */
const tidy = (password: string): string => password.normalize('NFKC');

const derive = (password: string, salt: Buffer, { ln, r, p }: typeof COST): Promise<Buffer> =>
  new Promise((resolve, reject) =>
    scrypt(tidy(password), salt, 32, { N: 2 ** ln, r, p, maxmem: 2 ** 30 }, (failure, key) =>
      failure ? reject(failure) : resolve(key),
    ),
  );

export function checkPassword(password: string): string {
  const { length } = [...password];
  if (length >= SHORTEST_PASSWORD && length <= LONGEST_PASSWORD) return password;
  throw new Invalid('password', `A password has ${SHORTEST_PASSWORD} to ${LONGEST_PASSWORD} characters.`);
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  const key = await derive(checkPassword(password), salt, COST);
  return `$scrypt$ln=${COST.ln},r=${COST.r},p=${COST.p}$${salt.toString('base64url')}$${key.toString('base64url')}`;
}

/** It takes as long with no hash, so that the time doesn't tell which logins exist. */
export async function matchesPassword(password: string, stored: string | undefined): Promise<boolean> {
  const [, ln, r, p, salt = '', key] = STORED.exec(stored ?? '') ?? [];
  const cost = key ? { ln: Number(ln), r: Number(r), p: Number(p) } : COST;
  const derived = await derive(password, Buffer.from(salt, 'base64url'), cost);
  return key !== undefined && timingSafeEqual(derived, Buffer.from(key, 'base64url'));
}
