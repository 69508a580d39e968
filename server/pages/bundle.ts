import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const IMPORT = /^import (?:(\w+)|\{([^}]*)\}) from ['"]([^'"]+)['"];$/gm;
const EXPORTED = /^export ((?:async )?function\*? |const |class )(\w+)/gm;
const EXPORT_LIST = /^export \{([^}]*)\};$/gm;

/** A package's own file, found as Node would find the package. */
export const packageFile = (specifier: string): string => createRequire(import.meta.url).resolve(specifier);

const locate = (specifier: string, from: string): string =>
  specifier === 'minisearch' ? join(packageFile(specifier), '../../es/index.js') : join(dirname(from), specifier);

const pairs = (list: string): string[][] =>
  list.split(',').flatMap((item) => (item.trim() ? [item.trim().split(' as ')] : []));

/**
 * Joins an ES module and those that it imports into one expression, whose value is the module's exports. Browsers
 * refuse modules from file://, and this spares the project a bundler. It knows only the plain forms of import and
 * export that our own code uses, and throws on any other.
 */
export function bundle(entry: string): string {
  const names = new Map<string, string>();
  const parts: string[] = [];
  function add(file: string): string {
    const known = names.get(file);
    if (known) return known;
    const name = `module${names.size}`;
    names.set(file, name);
    const exported: string[] = [];
    const body = readFileSync(file, 'utf8')
      .replace(/^\/\/# sourceMappingURL=.*$/m, '')
      .replace(IMPORT, (_, whole: string | undefined, list: string | undefined, specifier: string) => {
        const wanted = whole ? [['default', whole]] : pairs(list ?? '');
        return `const { ${wanted.map((pair) => pair.join(': ')).join(', ')} } = ${add(locate(specifier, file))};`;
      })
      .replace(EXPORTED, (_, keyword: string, declared: string) => {
        exported.push(declared);
        return keyword + declared;
      })
      .replace(EXPORT_LIST, (_, list: string) => {
        exported.push(...pairs(list).map((pair) => pair.toReversed().join(': ')));
        return '';
      });
    const left = /^(?:import|export)\b.*/m.exec(body);
    if (left) throw new Error(`${file} can't be bundled for the browser: ${left[0]}`);
    parts.push(`const ${name} = (() => {\n${body}\nreturn { ${exported.join(', ')} };\n})();`);
    return name;
  }
  const main = add(entry);
  return `(() => {\n'use strict';\n${parts.join('\n')}\nreturn ${main};\n})()`;
}
