import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY, readText } from '../support/folders.js';

export const PAGES = [
  'README.md',
  ...readdirSync(join(REPOSITORY, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const page = (path) => readText(REPOSITORY, path);

/** The code blocks of a page that are in one language. */
export const blocks = (path, language) =>
  [...page(path).matchAll(/^```(\w+)\n([\s\S]*?)^```$/gm)]
    .filter(([, name]) => name === language)
    .map(([, , text]) => text);
