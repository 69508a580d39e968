import { createHash } from 'node:crypto';

/** For telling whether some parts are as they were. Only caches store it. */
export const digest = (...parts: (string | Uint8Array)[]): string =>
  parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('base64url');

/** In hex. Users' files and the accounts store it. */
export const sha256 = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('hex');
