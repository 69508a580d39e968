import { demandGit, gitNow } from '../git.js';

type Contents = (Buffer | undefined)[];

/** Git takes one name a line, so a name with a line break is one that it doesn't have. */
const request = (names: readonly string[]): string => names.map((name) => `${name.replace(/[\r\n]/g, '?')}\n`).join('');

function contentsIn(output: Buffer, count: number): Contents {
  let start = 0;
  return Array.from({ length: count }, () => {
    const end = output.indexOf('\n', start);
    const [, type, size] = /^(?:[0-9a-f]+ )?(\w+) (\d+)$/.exec(output.toString('utf8', start, end)) ?? [];
    start = end + 1;
    if (size === undefined) return undefined;
    const bytes = output.subarray(start, start + Number(size));
    start += bytes.length + 1;
    return type === 'blob' ? bytes : undefined;
  });
}

const BATCH = ['cat-file', '--batch', '--follow-symlinks'];

/** The bytes of some files, each named by its ID or as `COMMIT:PATH`. Nothing for one that git doesn't have. */
export async function readBlobs(cwd: string, names: readonly string[]): Promise<Contents> {
  return names.length ? contentsIn(await demandGit(cwd, BATCH, { input: request(names) }), names.length) : [];
}

/** A file of a commit, with the repository or the submodule that holds it. */
export interface Blob {
  id: string;
  cwd: string;
}

const MOST_BYTES = 128 * 2 ** 20;
const AT_ONCE = 256;

/** Files' bytes by their IDs. Commits share most of their files, so the latest are kept. */
export class Blobs {
  readonly #kept = new Map<string, Buffer>();
  #size = 0;

  get(id: string): Buffer | undefined {
    return this.#kept.get(id);
  }

  #keep(ids: string[], contents: Contents): number {
    const before = this.#size;
    for (const [index, id] of ids.entries()) {
      const bytes = contents[index];
      if (!bytes || this.#kept.has(id)) continue;
      this.#kept.set(id, bytes);
      this.#size += bytes.length;
    }
    const added = this.#size - before;
    for (const [id, bytes] of this.#kept) {
      if (this.#size <= Math.max(MOST_BYTES, added)) break;
      this.#kept.delete(id);
      this.#size -= bytes.length;
    }
    return added;
  }

  /** The IDs at the start of a list that one run of git can give. */
  #batch(blobs: readonly Blob[]): string[] {
    const first = blobs.slice(0, AT_ONCE);
    const other = first.findIndex(({ cwd }) => cwd !== first[0]?.cwd);
    return (other < 0 ? first : first.slice(0, other)).map(({ id }) => id);
  }

  /** Gets files ahead of their use, and says whether there was room for them all. */
  async fetch(blobs: readonly Blob[]): Promise<boolean> {
    let rest = blobs.filter(({ id }) => !this.#kept.has(id));
    for (let fetched = 0; rest[0]; ) {
      if (fetched > MOST_BYTES / 2) return false;
      const ids = this.#batch(rest);
      const contents = await readBlobs(rest[0].cwd, ids).catch(() => undefined);
      if (!contents) return false;
      fetched += this.#keep(ids, contents);
      rest = rest.slice(ids.length);
    }
    return true;
  }

  /** Gets a file at once, with some that are likely to be asked for next. */
  fetchNow(blob: Blob, next: readonly Blob[]): Buffer | undefined {
    const ids = this.#batch([blob, ...next.filter(({ id }) => !this.#kept.has(id))]);
    const output = gitNow(blob.cwd, BATCH, request(ids));
    if (!output) return ids.length > 1 ? this.fetchNow(blob, []) : undefined;
    const contents = contentsIn(output, ids.length);
    this.#keep(ids, contents);
    return contents[0];
  }
}
