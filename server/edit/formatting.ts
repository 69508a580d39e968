import { inspectMarkup, type RenderContext, renderMarkup } from '../markup/index.js';
import type { Markup } from '../model/markup.js';

const NOWHERE: RenderContext = {
  link: () => undefined,
  image: () => undefined,
  equation: () => undefined,
  idPrefix: '',
  headingLevel: 3,
};

/** Links and web addresses don't count, since plain text shows them too. */
function isFormatted(markup: Markup, line: string): boolean {
  const text = line.replace(/\[LINK: [^\]]*\]|\w+:\/\/[^\s)>]*|[\w.+-]+@[\w.-]+/g, 'x');
  if (markup === 'Text' || inspectMarkup(markup, text).faults.length > 0) return false;
  return /<(?!\/?p>)/.test(renderMarkup(markup, text, NOWHERE).html);
}

/** A one-line field is plain text, so one that is given formatting must become a block for that to show. */
export const gainsFormatting = (markup: Markup, before: string, after: string): boolean =>
  isFormatted(markup, after) && !isFormatted(markup, before);
