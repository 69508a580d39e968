import type MarkdownIt from 'markdown-it';
import { once } from '../../model/once.js';
import { require } from '../libraries.js';
import { readInlineTag } from '../tags.js';
import { anchorRule, lineText, mathBlockRule, mathRule, tagRule } from './rules.js';

const INTERRUPTS = { alt: ['paragraph', 'reference', 'blockquote', 'list'] };

/** CommonMark with tables and strikethrough, and with rules for tags and formulas. It only parses. */
export const markdown = once(() => {
  const create: typeof MarkdownIt = require('markdown-it');
  const parser = create({ html: true });
  // Addresses are checked when the tree is built, where a bad one can be reported.
  parser.validateLink = () => true;

  parser.block.ruler.before('table', 'anchor', anchorRule, INTERRUPTS);
  parser.block.ruler.before('table', 'math_block', mathBlockRule, INTERRUPTS);
  parser.inline.ruler.before('link', 'tag', tagRule);
  parser.inline.ruler.before('link', 'math', mathRule);

  // "[LINK: REQ-1]: done" would otherwise define a reference, and vanish.
  const [reference] = create('zero').enable('reference').block.ruler.getRules('');
  parser.block.ruler.at(
    'reference',
    (state, start, end, silent) =>
      !readInlineTag(lineText(state, start), 0) && Boolean(reference?.(state, start, end, silent)),
  );

  // The library gives lines to blocks only. An inline token's offset leads to its own.
  parser.inline.State = class extends parser.inline.State {
    override push(type: string, tag: string, nesting: -1 | 0 | 1) {
      const token = super.push(type, tag, nesting);
      token.meta = { offset: this.pos };
      return token;
    }
  };
  return parser;
});
