import { type Diagnostic, error, warning } from '../../model/diagnostic.js';
import { SPDX_TAGS } from '../../model/source.js';
import type { Location } from '../../model/span.js';
import { chooseFrom, nearest } from '../../model/suggest.js';

export const PREFIX = 'SPDX-Req-';
export const END = `${PREFIX}End`;

const SPELLINGS = new Map([
  ...[...SPDX_TAGS, 'End'].map((name): [string, string] => [name, name]),
  ['UUID', 'ID'],
  ['HASH', 'HKey'],
]);
const KNOWN = new Map([...SPELLINGS].map(([written, name]) => [written.toLowerCase(), PREFIX + name]));

const GAP = '[-_ .\\u2010-\\u2015]{0,3}';
/** How the prefix starts, be it right or slightly wrong. */
const PREFIX_START = `spdx(?!ref)${GAP}r|s[pdx]{2,4}${GAP}req`;

const PREFIXED = /^SPDX-Req-([\w-]*)([^\S\n]*:)?/i;
const NEAR_MISS = new RegExp(`^((?:${PREFIX_START})[a-z]{0,12}?)${GAP}(${[...KNOWN.keys()].join('|')})(?: ?:|$)`, 'i');
/** Any text with a tag, even a misspelt one, has this. A name such as `SDP_REQ_MODE` is not enough. */
export const TAG_SIGN = new RegExp(
  `spdx-req-|(?:${PREFIX_START})[a-z]{0,12}?${GAP}(?:${[...KNOWN.keys()].join('|')})\\b`,
  'i',
);
const MID_LINE = /(?<![`'"\w])SPDX-Req-(\w+):/i;

/** What a line of a comment starts with. `length` takes in the colon. */
export type LineStart = { name: string; length: number } | { fault: (at: Location) => Diagnostic; offset: number };

const unknown = (message: string, fix: string): LineStart => ({
  fault: (at) => error('unknown-tag', at, message, { fix }),
  offset: 0,
});

/** The tag at the start of a line that has lost its indent, or the fault in what was meant for one. */
export function readLineStart(line: string, customTags: readonly string[]): LineStart | undefined {
  const [written, word = '', colon] = PREFIXED.exec(line) ?? [];
  const name = written && KNOWN.get(word.toLowerCase());
  if (written && name && (colon || name === END)) return { name, length: written.length };
  const custom = customTags.find((tag) => line.startsWith(tag) && /^:(?:\s|$)/.test(line.slice(tag.length)));
  if (custom) return { name: custom, length: custom.length + 1 };
  if (name) return unknown(`${name} has no colon, so it is not read as a tag`, `Write ${name}: and then its value.`);
  if (written && (colon || nearest(word, SPELLINGS.keys()))) {
    const meant = nearest(word, SPELLINGS.keys());
    const fix = meant ? `Did you mean ${PREFIX}${meant}?` : chooseFrom(word, SPDX_TAGS);
    return unknown(`${PREFIX}${word} is not a known tag`, fix);
  }
  const near = NEAR_MISS.exec(line.trimEnd());
  if (near) {
    const meant = KNOWN.get(near[2]?.toLowerCase() ?? '');
    return unknown(`${near[0].replace(/ ?:$/, '')} is not a known tag`, `Did you mean ${meant}?`);
  }
  return strayTag(line);
}

/** A label in capitals that is almost a custom tag. Among real tags, it was probably meant for one. */
export function nearCustomTag(line: string, customTags: readonly string[], at: () => Location): Diagnostic | undefined {
  const label = /^([A-Z][A-Z\d_-]+):(?:\s|$)/.exec(line)?.[1];
  const meant = label && nearest(label, customTags);
  if (!meant) return undefined;
  return warning('unknown-tag', at(), `${label} is not a tag, so it is read as text`, {
    fix: `Did you mean ${meant}?`,
  });
}

/** A tag that other words stand before. */
export function strayTag(text: string): LineStart | undefined {
  const found = MID_LINE.exec(text);
  const name = KNOWN.get(found?.[1]?.toLowerCase() ?? '');
  if (!found || !name) return undefined;
  const message = `${name} does not start its line, so it is read as text`;
  const fix = 'Move it to a line of its own, or put it in quotes if it is meant as text.';
  return { fault: (at) => warning('misplaced-tag', at, message, { fix }), offset: found.index };
}

export const isIdTag = (name: string): boolean => /^(?:SPDX-Req-ID|UUID|MID|UID|ID)$/.test(name);
export const isHashTag = (name: string): boolean => /^(?:SPDX-Req-HKey|HASH)$/.test(name);
export const isRelationTag = (name: string): boolean => /^SPDX-Req-(?:Ref|Child)$/.test(name);
export const isProseTag = (name: string): boolean => /^SPDX-Req-(?:Text|Note)$/.test(name);
