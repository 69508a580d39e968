import { Eta } from 'eta';
import { packagePath } from '../files/package-root.js';
import { memoised } from '../model/once.js';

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

/** What only a few templates call. Eta sets all of it up on each call, which for a small partial is most of the work. */
const RARE = /\b(?:layout|capture|block|output|include)(?:Async)?\(/;

function withoutPreamble(eta: Eta, template: string): string {
  const body = eta
    .compileBody(eta.parse(template))
    .replaceAll(/^__eta\.res\+=(?:__eta\.e(?=\())?/gm, (start) =>
      start.endsWith('=') ? '__res+=' : '__res+=__escape',
    );
  return `${HELPERS}\nconst __escape = this.config.escapeFunction;\nlet __res = '';\n${body}return __res;`;
}

/** Templates name each other by their path from `views/`, with a leading slash. */
export function createTemplates(): Eta {
  const eta = new Eta({ views: VIEWS, cache: true, rmWhitespace: true, functionHeader: HELPERS, plugins: [LEAN] });
  const { compileToString, render } = eta;
  eta.compileToString = (template, options) =>
    RARE.test(template) ? compileToString.call(eta, template, options) : withoutPreamble(eta, template);
  // Eta works out a template's path and copies its options on every call, which was most of the time that a page took.
  const compiled = memoised((name: string) => eta.compile(eta.readFile(eta.resolvePath(name))));
  eta.render = (template, data, options) =>
    typeof template === 'string'
      ? compiled(template).call(eta, data, options)
      : render.call(eta, template, data, options);
  return eta;
}
