import type Temml from 'temml';
import { once } from '../model/once.js';
import type { RenderContext } from './context.js';
import { enclose, escapeHtml } from './escape.js';
import { require, within } from './libraries.js';

const temml = once((): typeof Temml => require('temml'));

const LONGEST_FORMULA = 20_000;
const TIME_LIMIT = 1000;
const DEFINES_MACRO = /\\(?:[gex]?def|let|futurelet|(?:re)?newcommand|providecommand)(?![a-z])/i;

/** Temml has no `eqnarray`. `align` is the same with one `&` a row. */
function replaceEqnarray(tex: string): string {
  if (!tex.includes('{eqnarray')) return tex;
  return tex.replace(/\\(begin|end)\{eqnarray(\*?)\}/g, '\\$1{align$2}').replace(/&([^&\n]{0,12})&/g, '&$1');
}

/** Temml leaves citations empty, for a script in the page to fill. */
const fillCitations = (tex: string, context: RenderContext): string =>
  tex.replace(/\\(eq)?ref\{([\w:. -]+)\}/g, (_, brackets, label: string) => {
    const name = context.equation(label)?.number ?? label.replaceAll('_', '\\_');
    return brackets ? `\\text{(${name})}` : `\\text{${name}}`;
  });

function toMathml(tex: string, displayMode: boolean): string {
  if (tex.length > LONGEST_FORMULA) throw new Error('The formula is too long.');
  const library = temml();
  const convert = () => library.renderToString(tex, { displayMode, throwOnError: true, maxSize: [50, 500] });
  return DEFINES_MACRO.test(tex) ? within(TIME_LIMIT, convert) : convert();
}

export const brokenMath = (tex: string, block: boolean, cause: string): string =>
  enclose(
    block ? 'pre' : 'code',
    { class: 'broken', title: cause.trim().split(/\n| at position /, 1)[0] },
    escapeHtml(tex),
  );

/** MathML, or the source with the cause as its title if the TeX can't be read. */
export function renderMath(tex: string, block: boolean, context: RenderContext): string {
  try {
    const mathml = toMathml(fillCitations(replaceEqnarray(tex), context), block);
    return mathml.replace(/(<\w+[^<>]* id=")/g, (start) => start + escapeHtml(context.idPrefix));
  } catch (cause) {
    return brokenMath(tex, block, cause instanceof Error ? cause.message : 'The formula takes too long.');
  }
}
