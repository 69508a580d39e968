import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Eta } from 'eta';
import { packagePath } from '../../files/package-root.js';
import { ANSWERS } from '../../pages/answers/index.js';
import { bundle } from '../../pages/bundle.js';
import { VIEWS } from '../../pages/templates.js';

/** The templates of the answers, and those that they include, compiled. */
function compiledTemplates(eta: Eta): string {
  const names = new Set(Object.values(ANSWERS).map(({ template }) => template));
  const compiled: string[] = [];
  for (const name of names) {
    const text = readFileSync(join(VIEWS, `${name}.eta`), 'utf8');
    for (const [, included = ''] of text.matchAll(/include\('([^']+)'/g)) names.add(included);
    compiled.push(`${JSON.stringify(name)}(it, options) {${eta.compileToString(text)}}`);
  }
  return `{${compiled.join(',\n')}}`;
}

/** A script that hands over a value, since a page opened from file:// can't fetch JSON. */
const handOver = (name: string, expression: string): string => `plumbline.receive('${name}', ${expression});\n`;

/** Browsers parse JSON several times faster than the same data as script. */
export const dataScript = (name: string, value: unknown): string =>
  handOver(name, `JSON.parse('${JSON.stringify(value).replace(/[\\']/g, '\\$&')}')`);

/** The server's own code and templates for search and the other answers, for the browser. */
export const answersScript = (eta: Eta): string =>
  handOver(
    'answers',
    `{ ...${bundle(packagePath('dist/pages/answers/offline.js'))}, templates: ${compiledTemplates(eta)} }`,
  );
