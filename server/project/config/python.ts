import { type Diagnostic, error, warning } from '../../model/diagnostic.js';
import type { Reading } from '../../model/document.js';
import { type Location, startOf } from '../../model/span.js';
import { loadParser, type SyntaxNode, TooSlow } from '../../source/index.js';
import type { Setting, Table } from './setting.js';

// strictdoc_config.py is parsed and never run. Its arguments become the settings that strictdoc.toml would have.

/** Arguments whose setting has another name, or lies outside `[project]`. */
const PLACES: Record<string, [table: string, key: string]> = {
  project_title: ['project', 'title'],
  project_features: ['project', 'features'],
  server_host: ['server', 'host'],
  server_port: ['server', 'port'],
  reqif_multiline_is_xhtml: ['reqif', 'multiline_is_xhtml'],
  reqif_import_markup: ['reqif', 'import_markup'],
  reqif_enable_mid: ['reqif', 'enable_mid'],
};

const ENTRY_ARGUMENTS = ['path', 'uid', 'node_type', 'sdoc_to_source_map'];
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', '\n': '', '\\': '\\', "'": "'", '"': '"' };

/** Bounds the work and the size of the values that constants defined through each other can make. */
const MOST_STEPS = 100_000;
const LONGEST_VALUE = 100_000;
const MAX_DEPTH = 50;

/** An expression that only running the file could give a value. */
class NotLiteral extends Error {
  readonly node: SyntaxNode;

  constructor(node: SyntaxNode) {
    super();
    this.node = node;
  }
}

const parts = (node: SyntaxNode | null): SyntaxNode[] =>
  node?.namedChildren.filter(({ type }) => type !== 'comment') ?? [];
const callee = (call: SyntaxNode): string | undefined => call.childForFieldName('function')?.text.split('.').at(-1);
const brief = ({ text }: SyntaxNode): string => text.replace(/\s+/g, ' ').replace(/^(.{60}).+/, '$1…');

function decodeEscapes(text: string): string {
  return text.replace(/\\(x[0-9a-f]{2}|u[0-9a-f]{4}|.)/gis, (whole, code: string) =>
    code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? whole),
  );
}

class ConfigScript {
  readonly diagnostics: Diagnostic[] = [];
  readonly #path: string;
  /** Names that are given a value once and never changed. */
  readonly #constants = new Map<string, SyntaxNode | undefined>();
  #steps = 0;

  constructor(path: string, root: SyntaxNode) {
    this.#path = path;
    for (const assignment of root.descendantsOfType(['assignment', 'augmented_assignment'])) {
      const left = assignment.childForFieldName('left');
      const right = assignment.childForFieldName('right');
      if (!left || !right) continue;
      if (left.type === 'attribute') this.#ignore(assignment, `${brief(left)} is set by code, which is never run`);
      const name = (left.type === 'subscript' ? left.childForFieldName('value') : left)?.text ?? '';
      const scope = assignment.parent?.parent;
      const always = scope?.type === 'module' || scope?.parent?.type === 'function_definition';
      const constant = always && assignment.type === 'assignment' && left.type === 'identifier';
      this.#constants.set(name, constant && !this.#constants.has(name) ? right : undefined);
    }
    for (const call of root.descendantsOfType('call')) {
      const [, name, member] =
        /^(\w+)(\.\w+)?\.(?:append|extend|insert|update|remove|pop)$/.exec(
          call.childForFieldName('function')?.text ?? '',
        ) ?? [];
      if (name === undefined || !this.#constants.has(name)) continue;
      if (member) this.#ignore(call, `${name}${member} is changed by code, which is never run`);
      else this.#constants.set(name, undefined);
    }
  }

  at({ startPosition }: SyntaxNode): Location {
    return { path: this.#path, line: startPosition.row + 1, column: startPosition.column + 1 };
  }

  #ignore(node: SyntaxNode, message: string): void {
    const fix = 'Plumbline reads literal arguments and simple constants.';
    this.diagnostics.push(warning('unknown-setting', this.at(node), message, { fix }));
  }

  #string(node: SyntaxNode, depth: number): string {
    const prefix = node.firstChild?.text.toLowerCase() ?? '';
    const pieces = parts(node).map((part) => {
      if (part.type === 'interpolation' && parts(part).length === 1)
        return this.#text(parts(part)[0] as SyntaxNode, depth);
      if (part.type === 'interpolation') throw new NotLiteral(part);
      if (part.type !== 'string_content') return '';
      const text = prefix.includes('f') ? part.text.replace(/([{}])\1/g, '$1') : part.text;
      return prefix.includes('r') ? text : decodeEscapes(text);
    });
    return pieces.join('');
  }

  #text(node: SyntaxNode, depth: number): string {
    const { value } = this.#setting(node, depth);
    if (typeof value === 'object' || String(value).length > LONGEST_VALUE) throw new NotLiteral(node);
    return String(value);
  }

  #sum(node: SyntaxNode, depth: number): Setting['value'] {
    const [left, right] = parts(node).map((part) => this.#setting(part, depth).value);
    if (node.childForFieldName('operator')?.text !== '+') throw new NotLiteral(node);
    if (Array.isArray(left) && Array.isArray(right)) return [...left, ...right];
    if (typeof left === 'string' && typeof right === 'string' && left.length < LONGEST_VALUE) return left + right;
    throw new NotLiteral(node);
  }

  /** An item that can't be read is reported and left out, so that the others still count. */
  #items(node: SyntaxNode, depth: number): Setting[] {
    return parts(node).flatMap((item) => {
      const spread = item.type === 'list_splat';
      const setting = this.attempt(spread ? (parts(item)[0] as SyntaxNode) : item, 'this item', depth);
      return (spread && Array.isArray(setting?.value) ? setting.value : setting) ?? [];
    });
  }

  #entry(call: SyntaxNode, depth: number): Table {
    const table: Table = new Map();
    for (const [index, argument] of parts(call.childForFieldName('arguments')).entries()) {
      const named = argument.type === 'keyword_argument';
      const name = (named ? argument.childForFieldName('name')?.text : ENTRY_ARGUMENTS[index]) ?? '';
      const value = named ? (argument.childForFieldName('value') as SyntaxNode) : argument;
      if (value.type !== 'none') table.set(name === 'sdoc_to_source_map' ? 'map' : name, this.#setting(value, depth));
    }
    const path = table.get('path');
    if (typeof path?.value !== 'string') throw new NotLiteral(call);
    table.delete('path');
    return new Map([[path.value, { value: table, at: this.at(call) }]]);
  }

  #value(node: SyntaxNode, depth: number): Setting['value'] {
    const constant = node.type === 'identifier' && this.#constants.get(node.text);
    if (constant) return this.#setting(constant, depth).value;
    const feature = /(?:^|\.)ProjectFeature\.(\w+)(?:\.value)?$/.exec(node.type === 'attribute' ? node.text : '');
    if (feature) return feature[1] as string;
    switch (node.type) {
      case 'string':
        return this.#string(node, depth);
      case 'concatenated_string':
        return parts(node)
          .map((part) => this.#text(part, depth))
          .join('');
      case 'integer':
      case 'float':
        return Number(node.text.replaceAll('_', ''));
      case 'true':
      case 'false':
        return node.type === 'true';
      case 'parenthesized_expression':
        return this.#setting(parts(node)[0] as SyntaxNode, depth).value;
      case 'list':
      case 'tuple':
      case 'set':
        return this.#items(node, depth);
      case 'binary_operator':
        return this.#sum(node, depth);
      case 'dictionary':
        return new Map(
          parts(node).map((pair) => {
            const [key, value] = parts(pair);
            if (pair.type !== 'pair' || !key || !value) throw new NotLiteral(pair);
            return [this.#text(key, depth), this.#setting(value, depth)];
          }),
        );
      default:
        if (node.type === 'call' && callee(node) === 'SourceNodesEntry') return this.#entry(node, depth);
        throw new NotLiteral(node);
    }
  }

  #setting(node: SyntaxNode, depth: number): Setting {
    if (depth > MAX_DEPTH || ++this.#steps > MOST_STEPS) throw new NotLiteral(node);
    return { value: this.#value(node, depth + 1), at: this.at(node) };
  }

  attempt(node: SyntaxNode, subject: string, depth = 0): Setting | undefined {
    try {
      return this.#setting(node, depth);
    } catch (failure) {
      if (!(failure instanceof NotLiteral) || (depth > 0 && this.#steps > MOST_STEPS)) throw failure;
      this.#ignore(node, `${subject} is ignored, since ${brief(failure.node)} would have to be run`);
      return undefined;
    }
  }

  settings(call: SyntaxNode): Setting {
    const at = this.at(call);
    const tables: Table = new Map();
    for (const argument of parts(call.childForFieldName('arguments'))) {
      const name = argument.childForFieldName('name')?.text;
      const value = argument.childForFieldName('value');
      if (argument.type !== 'keyword_argument' || !name || !value) {
        this.#ignore(argument, `${brief(argument)} is ignored, since it is not of the form name=value`);
        continue;
      }
      const setting = value.type === 'none' ? undefined : this.attempt(value, name);
      if (!setting) continue;
      const [table, key] = Object.hasOwn(PLACES, name) ? (PLACES[name] as [string, string]) : ['project', name];
      const entries = (tables.get(table)?.value ?? new Map()) as Table;
      tables.set(table, { value: entries.set(key, { ...setting, at: this.at(argument) }), at });
    }
    return { value: tables, at };
  }
}

export function readPythonConfig(path: string, text: string): Reading<Setting> {
  let root: SyntaxNode;
  try {
    root = loadParser('python').parse(text).rootNode;
  } catch (failure) {
    if (!(failure instanceof TooSlow)) throw failure;
    return { diagnostics: [error('syntax', startOf(path), 'this is not valid Python')] };
  }
  const script = new ConfigScript(path, root);
  const { diagnostics } = script;
  if (root.hasError) {
    let faulty = root;
    for (
      let inner: SyntaxNode | undefined = root;
      inner && !faulty.isError;
      inner = inner.children.find((child) => child.hasError)
    )
      faulty = inner;
    diagnostics.push(error('syntax', script.at(faulty), 'this is not valid Python'));
  }
  const [call, second] = root.descendantsOfType('call').filter((each) => callee(each) === 'ProjectConfig');
  if (second)
    diagnostics.push(warning('unknown-setting', script.at(second), 'only the first ProjectConfig(…) is read'));
  if (!call && !root.hasError) {
    diagnostics.push(warning('unknown-setting', startOf(path), 'the file has no ProjectConfig(…), so it sets nothing'));
  }
  return { value: call && script.settings(call), diagnostics };
}
