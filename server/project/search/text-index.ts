import type { SearchOptions } from 'minisearch';
import MiniSearch from 'minisearch';
import { fold, isUnspaced, termsOf, wantedTerms } from './words.js';

export interface Searchable {
  /** What tells it from the others, also after the project is loaded again. */
  address: string;
  id?: string;
  mid?: string;
  title?: string;
  text: string;
  /** Words that find it but aren't shown, such as its tags and the names of its functions. */
  keywords?: string;
}

export interface Match<T> {
  item: T;
  /** The words of the item that matched, folded. */
  terms: string[];
}

const INDEXED = ['id', 'title', 'text', 'keywords'] as const;
const BATCH = 250;
const MOST_TERMS = 24;
const SHORTEST_ID_PREFIX = 3;

/** A number that is nearly right names something else. */
const NEAR: SearchOptions = {
  fuzzy: (term) => (term.length < 4 || /\d/.test(term) || isUnspaced(term) ? false : 0.2),
  maxFuzzy: 2,
};

const pause = (): Promise<void> => new Promise((resume) => setTimeout(resume));

/** Finds an exact ID first, then IDs that start with the text, then words by prefix, or else by near spelling. */
export class TextIndex<T extends Searchable> {
  #items = new Map<string, T>();
  #ids: [folded: string, item: T][] = [];
  #latest: Promise<void> = Promise.resolve();
  readonly #words = new MiniSearch<T>({
    idField: 'address',
    fields: [...INDEXED],
    tokenize: termsOf,
    processTerm: (term) => term,
    searchOptions: {
      tokenize: (text) => wantedTerms(text).slice(0, MOST_TERMS),
      combineWith: 'AND',
      boost: { id: 4, title: 3 },
      prefix: true,
    },
  });

  /** Makes these the items. It indexes only what changed, and lets other work run in between. */
  update(items: readonly T[]): Promise<void> {
    this.#latest = this.#latest.then(() => this.#replace(items));
    return this.#latest;
  }

  async #replace(items: readonly T[]): Promise<void> {
    const before = this.#items;
    const after = new Map(items.map((item) => [item.address, item]));
    for (const [address, item] of before) if (!after.has(address)) this.#words.remove(item);
    let added = 0;
    for (const [address, item] of after) {
      const old = before.get(address);
      if (old && INDEXED.every((field) => old[field] === item[field])) continue;
      if (old) this.#words.remove(old);
      this.#words.add(item);
      if (++added % BATCH === 0) await pause();
    }
    this.#items = after;
    this.#ids = items.flatMap((item) =>
      [...new Set([item.id, item.mid])].flatMap((id): [string, T][] => (id ? [[fold(id), item]] : [])),
    );
  }

  async search(text: string): Promise<Match<T>[]> {
    await this.#latest;
    const wanted = fold(text.trim());
    const byId = this.#ids
      .filter(([id]) => (wanted.length < SHORTEST_ID_PREFIX ? id === wanted : id.startsWith(wanted)))
      .sort(([a, first], [b, second]) => {
        const exact = Number(second.id === text.trim()) - Number(first.id === text.trim());
        return exact || a.length - b.length;
      });
    const matches = new Map<T, string[]>(byId.map(([, item]) => [item, []]));
    const found = this.#words.search(text);
    for (const { id, terms } of found.length > 0 ? found : this.#words.search(text, NEAR)) {
      const item = this.#items.get(id);
      if (item) matches.set(item, terms);
    }
    return Array.from(matches, ([item, terms]) => ({ item, terms }));
  }
}
