import { Eta } from 'eta';
import { packagePath } from '../files/package-root.js';

export const VIEWS = packagePath('views');

/** What every template can call. It is source text, so that it also goes with those that are sent to the browser. */
const HELPERS = `
const icon = (name) => '<svg class="i" aria-hidden="true"><use href="#pl-' + name + '"/></svg>';
const figure = (count) => String(count).replace(/\\B(?=(\\d{3})+$)/g, ',');
const plural = (count, word) => figure(count) + ' ' + word + (count === 1 ? '' : 's');`;

/** Templates name each other by their path from `views/`, with a leading slash. */
export function createTemplates(): Eta {
  const eta = new Eta({ views: VIEWS, cache: true, rmWhitespace: true, functionHeader: HELPERS });
  // Eta works out a template's path on every include, which was most of the time that a page took.
  const paths = new Map<string, string>();
  const resolve = eta.resolvePath.bind(eta);
  eta.resolvePath = (template) => {
    if (!paths.has(template)) paths.set(template, resolve(template));
    return paths.get(template) as string;
  };
  return eta;
}
