import { posix } from 'node:path';

/** Hands out names that differ from each other, in any case if asked. */
export class Names {
  readonly #next = new Map<string, number>();
  readonly #suffix: (count: number) => string;
  readonly #anyCase: boolean;

  constructor(suffix: (count: number) => string, reserved: Iterable<string> = [], anyCase = false) {
    this.#suffix = suffix;
    this.#anyCase = anyCase;
    for (const name of reserved) this.#next.set(this.#key(name), 2);
  }

  #key(name: string): string {
    return this.#anyCase ? name.toLowerCase() : name;
  }

  take(wanted: string): string {
    const key = this.#key(wanted);
    let name = wanted;
    for (let count = this.#next.get(key); count && this.#next.has(this.#key(name)); count++) {
      name = wanted + this.#suffix(count);
      this.#next.set(key, count + 1);
    }
    this.#next.set(this.#key(name), 2);
    return name;
  }
}

/** Holds the relations that can't be SDoc relations, one a line. */
export const OTHER_LINKS = 'OTHER_LINKS';

const letters = (count: number): string =>
  (count > 26 ? letters(Math.floor((count - 1) / 26)) : '') + String.fromCharCode(65 + ((count - 1) % 26));

const SYNTAX_TAGS = ['DOCUMENT', 'GRAMMAR', 'FRAGMENT', 'FREETEXT', 'DOCUMENT_FROM_FILE', 'FRAGMENT_FROM_FILE'];

export const idNames = (reserved: Iterable<string> = []): Names => new Names((count) => `-${count}`, reserved);
export const fileNames = (): Names => new Names((count) => `-${count}`, ['con', 'prn', 'aux', 'nul'], true);
export const tagNames = (...reserved: string[]): Names =>
  new Names((count) => `_${letters(count)}`, [...SYNTAX_TAGS, ...reserved]);
export const fieldNames = (...reserved: string[]): Names =>
  new Names((count) => `_${count}`, ['RELATIONS', 'REFS', 'REQ_PREFIX', ...reserved]);

const capitals = (title: string): string =>
  title
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/([a-z])([A-Z])/g, '$1_$2')
    .toUpperCase();

const joinWords = (words: string[] | null): string => words?.join('_').slice(0, 60).replace(/_$/, '') ?? '';

/** StrictDoc takes only ASCII capitals in a node's type, and digits too in a field's name. */
export const tagFor = (title: string): string => joinWords(capitals(title).match(/[A-Z]+/g)) || 'REQUIREMENT';

export function fieldNameFor(title: string): string {
  const name = joinWords(capitals(title).match(/[A-Z\d]+/g));
  return /^[A-Z]/.test(name) ? name : joinWords(['FIELD', name]);
}

/** A name for a file that every system allows. */
export const slug = (title: string): string =>
  [...(title.normalize().match(/[\p{L}\p{M}\p{N}_]+/gu) ?? []).join('-')].slice(0, 60).join('') || 'imported';

export const stemOf = (path: string): string => posix.parse(path.replaceAll('\\', '/')).name;

/** A path from a foreign file as one below a folder: with no way up, no hidden file, and nothing that Windows forbids. */
export const tamePath = (path: string): string =>
  path
    .split(/[\\/]/)
    .filter((part) => part !== '' && part !== '.')
    .map((part) => part.replace(/[\p{Cc}<>:"|?*]|^\.+|[. ]$/gu, '_').slice(-200))
    .join('/');
