import { type AST, ParseError, parseTOML } from 'toml-eslint-parser';
import { error } from '../../model/diagnostic.js';
import type { Reading } from '../../model/document.js';
import { type Location, startOf } from '../../model/span.js';
import type { Setting, Table } from './setting.js';

const where = (path: string, { loc }: AST.TOMLNode): Location => ({
  path,
  line: loc.start.line,
  column: loc.start.column + 1,
});

/** The setting at a path of keys below `start`, made on the way if need be. A number steps into a list. */
function descend(start: Setting, keys: (string | number)[], at: Location): Setting {
  let current = start;
  for (const [index, key] of keys.entries()) {
    const fresh: Setting = { value: typeof keys[index + 1] === 'number' ? [] : new Map(), at };
    if (typeof key === 'number') {
      const list = current.value as Setting[];
      list[key] ??= fresh;
      current = list[key];
    } else {
      const table = current.value as Table;
      current = table.get(key) ?? fresh;
      table.set(key, current);
    }
  }
  return current;
}

function addPairs(path: string, table: Setting, pairs: AST.TOMLKeyValue[]): void {
  for (const pair of pairs) {
    const keys = pair.key.keys.map((key) => (key.type === 'TOMLBare' ? key.name : key.value));
    descend(table, keys, where(path, pair)).value = convert(path, pair.value).value;
  }
}

function convert(path: string, node: AST.TOMLContentNode): Setting {
  const at = where(path, node);
  if (node.type === 'TOMLArray') return { value: node.elements.map((element) => convert(path, element)), at };
  if (node.type === 'TOMLValue') return { value: node.value instanceof Date ? Number.NaN : node.value, at };
  const table: Setting = { value: new Map(), at };
  addPairs(path, table, node.body);
  return table;
}

export function readToml(path: string, text: string): Reading<Setting> {
  const root: Setting = { value: new Map(), at: startOf(path) };
  try {
    for (const node of parseTOML(text).body[0].body) {
      if (node.type === 'TOMLKeyValue') addPairs(path, root, [node]);
      else addPairs(path, descend(root, node.resolvedKey, where(path, node)), node.body);
    }
    return { value: root, diagnostics: [] };
  } catch (failure) {
    const at = failure instanceof ParseError ? { path, line: failure.lineNumber, column: failure.column + 1 } : root.at;
    const line = text.split('\n')[at.line - 1] ?? '';
    if (line.startsWith('<<<<<<<')) return { diagnostics: [error('merge-conflict', at, 'unresolved merge conflict')] };
    const fix = line.includes('\\')
      ? 'Write / or \\\\ in paths.'
      : /[“”‘’]/.test(line)
        ? 'Use straight quotes.'
        : undefined;
    const message = `this is not valid TOML, so no setting in the file applies: ${(failure as Error).message}`;
    return { diagnostics: [error('syntax', at, message, { fix })] };
  }
}
