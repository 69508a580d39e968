import { runInNewContext } from 'node:vm';
import type { SourceItem, SourceScan } from '../model/source.js';
import { flatten } from './c/brackets.js';
import { compact, readDeclarator } from './c/signature.js';
import { isCallable } from './outline.js';

const PATTERN_TIMEOUT_MS = 2000;

/** The kinds that a relation may mean, the likeliest first. Rust's `FUNCTION` names any item, and so may others. */
const KINDS: Record<'function' | 'class', SourceItem['kind'][][]> = {
  function: [['function', 'test', 'prototype'], ['macro'], ['class', 'type', 'other']],
  class: [['class'], ['type']],
};

/** A name in one spelling, whichever separator and spacing it was written with. */
const canonical = (name: string): string =>
  compact(name)
    .replaceAll('.', '::')
    .replace(/^(?:crate)?::/, '');

/** `<a::T<U> as b::Trait>::f` as `<T as Trait>::f`, since one file can't tell where its imports come from. */
function withoutModules(name: string): string {
  const close = flatten(name).indexOf('>');
  if (!name.startsWith('<') || close < 0) return name;
  const inner = compact(flatten(name.slice(1, close)).replace(/<\s*>/g, ' '));
  return `<${inner.replace(/\b\w+::/g, '')}${name.slice(close)}`;
}

/** The items whose names match a pattern. A pattern that is faulty, or that takes too long, matches none. */
function matching(items: SourceItem[], pattern: string): SourceItem[] {
  try {
    const code = 'const test = new RegExp(pattern); names.map((name) => test.test(name))';
    const names = items.map(({ name }) => name);
    const matches: boolean[] = runInNewContext(code, { pattern, names }, { timeout: PATTERN_TIMEOUT_MS });
    return items.filter((_, index) => matches[index]);
  } catch {
    return [];
  }
}

function named(items: SourceItem[], name: string): SourceItem[] {
  const wanted = canonical(name);
  const ways: ((item: SourceItem) => boolean)[] = [
    (item) => item.name === name,
    (item) => canonical(item.name) === wanted,
    (item) => item.aliases.some((alias) => canonical(alias) === wanted),
    (item) => [item.name, ...item.aliases].some((own) => canonical(own).endsWith(`::${wanted}`)),
    (item) => item.using?.some((space) => `${space}::${item.name}` === wanted) ?? false,
    (item) => wanted.startsWith('<') && withoutModules(canonical(item.name)) === withoutModules(wanted),
  ];
  for (const way of ways) {
    const found = items.filter(way);
    if (found.length) return found;
  }
  return [];
}

/** Parameter types without their namespaces, which a definition and its prototype may spell differently. */
const unqualified = (signature = ''): string => signature.replace(/\b\w+::/g, '');

/** For a name such as `Timer::start(int ticks) const`, with or without its return type. */
function withSignature(items: SourceItem[], written: string): SourceItem[] {
  const open = flatten(written).indexOf('(');
  if (open < 1) return [];
  const name = /(?:[\w.]+::)*(?:operator\b.*|[\w.~]+)$/.exec(compact(written.slice(0, open)))?.[0];
  const candidates = name ? named(items, name) : [];
  if (!candidates.some(({ signature }) => signature)) return candidates;
  const wanted = unqualified(readDeclarator(`f${written.slice(open)}`, true)?.signature);
  const exact = candidates.filter(({ signature }) => unqualified(signature) === wanted);
  return exact.length ? exact : candidates.filter(({ signature }) => unqualified(signature) === `${wanted}const`);
}

/** The items that a File relation's `FUNCTION` or `CLASS` names, definitions before prototypes. */
export function findItems(scan: SourceScan, name: string, wanted: 'function' | 'class'): SourceItem[] {
  const written = name.trim();
  const pattern = /^\/(.+)\/$/s.exec(written)?.[1];
  for (const kinds of KINDS[wanted]) {
    const items = scan.items.filter(({ kind }) => kinds.includes(kind));
    let found = pattern ? matching(items, pattern) : named(items, written);
    if (!found.length && !pattern) found = withSignature(items, written);
    if (found.length) return found.sort((a, b) => Number(a.kind === 'prototype') - Number(b.kind === 'prototype'));
  }
  return [];
}

/** A word that every file which defines this function contains. */
export const searchWord = ({ name }: SourceItem): string =>
  /\boperator\b/.test(name) ? 'operator' : (name.match(/[\p{L}\d_$]+/gu)?.at(-1) ?? name);

/** The definitions in a file of the function that a C or C++ prototype declares. */
export function definitionsOf(prototype: SourceItem, scan: SourceScan, sameFile: boolean): SourceItem[] {
  if (prototype.signature === undefined || (prototype.local && !sameFile)) return [];
  const candidates = scan.items.filter(
    (item) =>
      isCallable(item) &&
      item.kind !== 'prototype' &&
      item.signature !== undefined &&
      (sameFile || !item.local) &&
      [item.name, ...item.aliases, ...(item.using ?? []).map((space) => `${space}::${item.name}`)].includes(
        prototype.name,
      ),
  );
  // C has no overloads, so there the name settles it, however the parameters are spelt.
  return candidates.filter(
    (item) =>
      !(item.overloadable && prototype.overloadable) ||
      unqualified(item.signature) === unqualified(prototype.signature),
  );
}
