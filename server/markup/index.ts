/*
 * The classes in the HTML, for the stylesheet. Beside these there are ordinary elements: p, h1-h6, ul, ol[type], dl,
 * blockquote, table (caption, col[width], thead), figure, figcaption, img[width], hr, code, kbd, cite, sub, sup, del.
 * In RST the text of every list item, definition and table cell is inside a p.
 *
 *   a.ref[data-id]           a LINK                    span.anchor[id]     an ANCHOR, empty
 *   .broken                  a link, image or formula that can't be shown (span, code or pre)
 *   pre.faulty               markup that can't be read, as written
 *   div.plain-text           Text markup; needs white-space: pre-wrap
 *   .remote-image            an image on another host, as a link, or as a span inside a link
 *   pre.code[data-language] > code, with .hljs-* spans, span.code-number (line numbers) and mark (stressed lines)
 *   figure.listing           code with a figcaption    pre.literal         a literal block
 *   pre.mermaid              a diagram's source
 *   div.equation             a div of math elements, then a.equation-number if it has a label
 *   a.equation-ref           a citation of one         .tml-*              Temml's own, in temml/dist/Temml-Local.css
 *   div.admonition           with one of .note .tip .hint .important .attention .caution .warning .danger .error
 *                            .seealso .todo, or none; its first child is p.admonition-title
 *   div.topic, aside.sidebar, nav.contents             with p.topic-title, and perhaps p.topic-subtitle
 *   p.rubric, p.attribution, div.legend, div.compound, div.container
 *   blockquote.epigraph, .highlights, .pull-quote
 *   dl.field-list, dl.option-list                      span.classifier     after a term
 *   div.line-block           holds div.line, and div.line-block for indented lines
 *   div.footnote             span.footnote-label, then blocks; citations too        a.footnote-ref
 *   .align-left, .align-center, .align-right           on img, figure, table, th and td
 *   li.task                  an item of a task list, which starts with a box character
 *   .user-NAME               a class that the author gave
 */
import type { Mark, Markup, MarkupFault } from '../model/markup.js';
import type { RenderContext, Rendered } from './context.js';
import { findMarks } from './marks.js';
import { parse } from './parse.js';
import { render } from './render.js';
import { isPlainRst, renderPlainRst } from './rst/plain.js';

export type { RenderContext, Rendered } from './context.js';
export { escapeHtml } from './escape.js';
export { highlightLines } from './highlight/lines.js';
export { wrapText } from './wrap.js';

/** True only if inspecting the text would find nothing. It costs far less than the inspection. */
export const isUneventful = (markup: Markup, text: string): boolean =>
  markup === 'Text' ? !text.includes('[') : markup === 'RST' && isPlainRst(text);

/** What a text points to, what can be pointed at in it, and what is wrong with it. */
export function inspectMarkup(markup: Markup, text: string): { marks: Mark[]; faults: MarkupFault[] } {
  const { pieces, faults } = parse(markup, text);
  return { marks: findMarks(pieces), faults: faults.sort((a, b) => a.line - b.line) };
}

export function renderMarkup(markup: Markup, text: string, context: RenderContext): Rendered {
  if (markup === 'RST' && isPlainRst(text)) return { html: renderPlainRst(text), math: false, mermaid: false };
  return render(parse(markup, text).pieces, context);
}
