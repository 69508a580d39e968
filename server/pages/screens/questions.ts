import { compareText } from '../../model/diagnostic.js';
import { groupBy } from '../../model/lists.js';
import type { Library } from '../answers/catalog.js';
import { answer, type Question } from '../answers/index.js';
import { MEASURES, PAGES, type Parameters, SEVERITY_BADGES } from '../answers/labels.js';
import type { Page, Screen } from '../page.js';

type Options = [value: string, label: string][];

const distinct = (values: (string | undefined)[]): Options =>
  [...new Set(values)]
    .flatMap((value): Options => (value ? [[value, value]] : []))
    .sort(([a], [b]) => compareText(a, b));

function documentOptions(documents: Library['catalog']['documents']): Options {
  const titles = groupBy(documents, ({ title }) => title);
  return documents.map(({ path, title }) => [path, titles.get(title)?.length === 1 ? title : `${title} (${path})`]);
}

/** A screen that is a form above the answer to it. `choices` gives the options of the form's lists. */
const asking =
  (
    question: Question,
    title: string,
    menu: string | undefined,
    choices: (library: Library) => Record<string, Options>,
  ) =>
  async (page: Page, library: Library, parameters: Parameters): Promise<Screen> => ({
    title,
    menu,
    template: `/screens/${question}`,
    data: {
      question,
      parameters,
      choices: choices(library),
      answer: await answer(library, question, parameters, ''),
      action: page.address,
    },
  });

export const searchScreen = asking('search', 'Search', PAGES.search, ({ catalog }) => ({
  document: documentOptions(catalog.documents),
  type: distinct(catalog.entries.map(({ type }) => type)),
  status: distinct(catalog.entries.map(({ status }) => status)),
  is: Object.entries(MEASURES),
}));

export const matrixScreen = asking('matrix', 'Traceability matrix', PAGES.matrix, ({ catalog }) => ({
  document: documentOptions(catalog.documents.filter(({ requirements }) => requirements > 0)),
}));

export const problemsScreen = asking('problems', 'Problems', PAGES.problems, ({ catalog }) => ({
  severity: Object.entries(SEVERITY_BADGES).map(([severity, { label }]) => [severity, `${label}s`]),
  code: distinct(catalog.problems.map(({ code }) => code)),
  path: distinct(catalog.problems.map(({ path }) => path)),
}));

export const graphScreen = asking('graph', 'Graph', undefined, () => ({}));
