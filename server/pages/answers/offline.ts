import type { QuerySubject } from '../../graph/query/language.js';
import { TextIndex } from '../../project/search/text-index.js';
import { type Catalog, type Entry, finder, type Library } from './catalog.js';
import { answer, type Question } from './index.js';
import type { Parameters } from './labels.js';

/** What stands in for the server in a static site's browser. */
export function createOffline(
  catalog: Catalog,
  subjects: () => Promise<QuerySubject[]>,
  render: (template: string, data: object) => string,
) {
  let index: TextIndex<Entry> | undefined;
  const library: Library = {
    catalog,
    find: finder(catalog),
    subjects,
    search(text) {
      if (!index) {
        index = new TextIndex();
        void index.update(catalog.entries);
      }
      return index.search(text);
    },
  };
  return {
    async ask(question: Question, parameters: Parameters, root: string): Promise<string> {
      const { template, data } = await answer(library, question, parameters, root);
      return render(template, data);
    },
    addressOf: (id: string): string | undefined => catalog.targets.find(([known]) => known === id)?.[1],
  };
}
