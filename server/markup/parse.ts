import type { Markup } from '../model/markup.js';
import { parseHtml } from './html/parse.js';
import { unixLines } from './lines.js';
import { parseMarkdown } from './markdown/parse.js';
import { parseRst } from './rst/parse.js';
import { parseText } from './text.js';
import type { Parsed } from './tree.js';

const PARSERS: Record<Markup, (text: string) => Parsed> = {
  RST: parseRst,
  Markdown: parseMarkdown,
  HTML: parseHtml,
  Text: parseText,
};

export const parse = (markup: Markup, text: string): Parsed => PARSERS[markup](unixLines(text));
