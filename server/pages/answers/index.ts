import type { Library } from './catalog.js';
import { graph } from './graph.js';
import type { Parameters } from './labels.js';
import { matrix } from './matrix.js';
import { preview } from './preview.js';
import { problems } from './problems.js';
import { quickSearch, search } from './search.js';

interface Answerer {
  template: string;
  /** The parameters that it reads. */
  parameters: string[];
  /** `root` leads from the asking page to the site's root. */
  view(library: Library, parameters: Parameters, root: string): object | Promise<object>;
}

export const ANSWERS = {
  search: {
    template: '/answers/search',
    parameters: ['q', 'document', 'type', 'status', 'is', 'in', 'above', 'below', 'parent', 'child', 'page'],
    view: search,
  },
  quick: { template: '/answers/search', parameters: ['q'], view: quickSearch },
  preview: { template: '/answers/preview', parameters: ['node'], view: preview },
  graph: { template: '/answers/graph', parameters: ['node'], view: graph },
  matrix: { template: '/answers/matrix', parameters: ['rows', 'columns', 'gaps', 'page'], view: matrix },
  problems: { template: '/answers/problems', parameters: ['q', 'severity', 'code', 'path', 'page'], view: problems },
} satisfies Record<string, Answerer>;
export type Question = keyof typeof ANSWERS;

export async function answer(library: Library, question: Question, given: Parameters, root: string) {
  const { template, parameters, view }: Answerer = ANSWERS[question];
  const known = Object.fromEntries(parameters.map((name) => [name, given[name]]));
  return { template, data: await view(library, known, root) };
}
