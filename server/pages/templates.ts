import { Eta } from 'eta';
import { packagePath } from '../files/package-root.js';

export const VIEWS = packagePath('views');

/**
 * What every template can call. It is source text, so that it also goes with those that are sent to the browser.
 * Unlike `include`, `partial` passes on nothing but its data, which is faster and lets no stray value in.
 */
const HELPERS = `
const partial = (name, data) => this.render(name, data);
const icon = (name) => '<svg class="i" aria-hidden="true"><use href="#pl-' + name + '"/></svg>';
const figure = (count) => String(count).replace(/\\B(?=(\\d{3})+$)/g, ',');
const plural = (count, word) => figure(count) + ' ' + word + (count === 1 ? '' : 's');`;

/** A line break between two tags is only there for the template's reader. A space that matters is written as one. */
const LEAN = { processTemplate: (template: string): string => template.replace(/>\n\s*</g, '><') };

/** Templates name each other by their path from `views/`, with a leading slash. */
export function createTemplates(): Eta {
  const eta = new Eta({ views: VIEWS, cache: true, rmWhitespace: true, functionHeader: HELPERS, plugins: [LEAN] });
  // Eta works out a template's path on every include, which was most of the time that a page took.
  const paths = new Map<string, string>();
  const resolve = eta.resolvePath.bind(eta);
  eta.resolvePath = (template) => {
    if (!paths.has(template)) paths.set(template, resolve(template));
    return paths.get(template) as string;
  };
  return eta;
}
