import type { SearchOptions } from 'minisearch';
import MiniSearch from 'minisearch';
import { Turns } from '../../model/turns.js';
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
/** How long to index before other work gets a turn. */
const TURN_MS = 8;
const MOST_TERMS = 24;
const SHORTEST_ID_PREFIX = 3;

/** A number that is nearly right names something else. */
const NEAR: SearchOptions = {
  fuzzy: (term) => (term.length < 4 || /\d/.test(term) || isUnspaced(term) ? false : 0.2),
  maxFuzzy: 2,
};

const pause = (): Promise<void> => new Promise((resume) => setTimeout(resume));

const sameNames = (a: Searchable, b: Searchable | undefined): boolean =>
  a.address === b?.address && a.id === b.id && a.mid === b.mid;

/** Finds an exact ID first, then IDs that start with the text, then words by prefix, or else by near spelling. */
export class TextIndex<T extends Searchable> {
  #items: readonly T[] = [];
  /** Each item's place in the list, by its address. */
  #places = new Map<string, number>();
  #ids: [folded: string, place: number][] = [];
  #closed = false;
  readonly #turns = new Turns();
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
    return this.#turns.take(() =>
      this.#closed ? undefined : this.#replace(items).catch((cause) => this.#startOver(cause)),
    );
  }

  /** What was half indexed can't be updated, so the next update begins from nothing. */
  #startOver(cause: unknown): never {
    this.#words.removeAll();
    [this.#items, this.#places, this.#ids] = [[], new Map(), []];
    throw cause;
  }

  async #replace(items: readonly T[]): Promise<void> {
    const [before, places] = [this.#items, this.#places];
    const inPlace =
      before.length === items.length && items.every((item, at) => item === before[at] || sameNames(item, before[at]));
    const after = inPlace ? places : new Map(items.map(({ address }, at) => [address, at]));
    if (!inPlace) for (const item of before) if (!after.has(item.address)) this.#words.remove(item);
    let turnEnds = performance.now() + TURN_MS;
    for (const [at, item] of items.entries()) {
      const old = before[inPlace ? at : (places.get(item.address) ?? -1)];
      if (old === item || (old && INDEXED.every((field) => old[field] === item[field]))) continue;
      if (old) this.#words.remove(old);
      this.#words.add(item);
      if (performance.now() < turnEnds) continue;
      await pause();
      if (this.#closed) return;
      turnEnds = performance.now() + TURN_MS;
    }
    this.#items = items;
    this.#places = after;
    if (inPlace) return;
    this.#ids = [];
    for (const [at, { id, mid }] of items.entries()) {
      if (id) this.#ids.push([fold(id), at]);
      if (mid && mid !== id) this.#ids.push([fold(mid), at]);
    }
  }

  /** Gives up the indexing that is under way, which would keep the process alive. */
  close(): void {
    this.#closed = true;
  }

  /** Of `REQ-42`, one word is in every item. The others are scored only for the items that have the likely rarest. */
  #narrowing(text: string): SearchOptions {
    const terms = wantedTerms(text).slice(0, MOST_TERMS);
    if (terms.length < 2) return {};
    const rarity = (term: string) => term.length + (/\d/.test(term) ? 4 : 0);
    const rarest = terms.reduce((best, term) => (rarity(term) > rarity(best) ? term : best));
    const possible = new Set(this.#words.search(rarest, { tokenize: () => [rarest] }).map(({ id }) => id));
    return { boostDocument: (id) => Number(possible.has(id)) };
  }

  async search(text: string): Promise<Match<T>[]> {
    await this.#turns.settled();
    const items = this.#items;
    const wanted = fold(text.trim());
    const isExact = (at: number) => Number(items[at]?.id === text.trim());
    const byId = this.#ids
      .filter(([id]) => (wanted.length < SHORTEST_ID_PREFIX ? id === wanted : id.startsWith(wanted)))
      .sort(([a, first], [b, second]) => isExact(second) - isExact(first) || a.length - b.length);
    const matches = new Map<number, string[]>(byId.map(([, at]) => [at, []]));
    const found = this.#words.search(text, this.#narrowing(text));
    for (const { id, terms } of found.length > 0 ? found : this.#words.search(text, NEAR)) {
      const at = this.#places.get(id);
      if (at !== undefined) matches.set(at, terms);
    }
    return Array.from(matches, ([at, terms]) => ({ item: items[at] as T, terms }));
  }
}
