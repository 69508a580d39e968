import type { Document, Reading } from '../model/document.js';
import type { Grammar } from '../model/grammar.js';
import { readSgra } from './grammar.js';
import { readMarkdownGrammar } from './markdown/grammar.js';
import { readMarkdown } from './markdown/reader.js';
import { readSdoc } from './reader.js';

export { inspectField } from './marks.js';
export { markupOfDocument, readFragment } from './reader.js';

const isMarkdown = (path: string): boolean => /\.(?:md|markdown)$/i.test(path);

export const isGrammarName = (path: string): boolean => /\.(?:sgra|gra\.md)$/i.test(path);

export const isDocumentName = (path: string): boolean =>
  (/\.sdoc$/i.test(path) || isMarkdown(path)) && !isGrammarName(path);

export const readDocument = (path: string, text: string): Reading<Document> =>
  (isMarkdown(path) ? readMarkdown : readSdoc)(path, text);

export const readGrammar = (path: string, text: string): Reading<Grammar> =>
  (isMarkdown(path) ? readMarkdownGrammar : readSgra)(path, text);
