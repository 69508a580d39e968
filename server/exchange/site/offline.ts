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
    for (const [, included = ''] of text.matchAll(/(?:include|partial)\('([^']+)'/g)) names.add(included);
    compiled.push(`${JSON.stringify(name)}(it, options) {${eta.compileToString(text)}}`);
  }
  return `{${compiled.join(',\n')}}`;
}

/** A script that hands over a value, since a page opened from file:// can't fetch JSON. */
const handOver = (name: string, expression: string): string => `plumbline.receive('${name}', ${expression});\n`;

/** Records as a table for each key: its distinct values, and which each record has. `static/js/answers.js` undoes it. */
function pack(records: readonly object[]): string {
  const columns = new Map<string, { values: Map<string, number>; picks: number[] }>();
  records.forEach((record, index) => {
    for (const [key, value] of Object.entries(record)) {
      if (value === undefined) continue;
      const column = columns.get(key) ?? { values: new Map(), picks: new Array(records.length).fill(0) };
      columns.set(key, column);
      const json = JSON.stringify(value);
      if (!column.values.has(json)) column.values.set(json, column.values.size + 1);
      column.picks[index] = column.values.get(json);
    }
  });
  return `[${Array.from(columns, ([key, { values, picks }]) => `["${key}",[${[...values.keys()]}],[${picks}]]`)}]`;
}

/** Browsers parse JSON several times faster than the same data as script. */
export function dataScript(name: string, records: readonly object[], rest: object = {}): string {
  const json = `{"columns":${pack(records)},"rest":${JSON.stringify(rest)}}`;
  return handOver(name, `JSON.parse('${json.replace(/[\\']/g, '\\$&')}')`);
}

/** The server's own code and templates for search and the other answers, for the browser. */
export const answersScript = (eta: Eta): string =>
  handOver(
    'answers',
    `{ ...${bundle(packagePath('dist/pages/answers/offline.js'))}, templates: ${compiledTemplates(eta)} }`,
  );
