import { didYouMean } from '../../model/suggest.js';
import { excerpt } from '../names.js';
import { splitTags } from '../tags.js';
import { classed, element, type Piece } from '../tree.js';
import { readRaw } from './raw.js';
import { type CustomRole, oneLine, removeEscapes, report, type State } from './state.js';

/** `text` still has its backslashes. */
type Role = (text: string, line: number, state: State, custom?: CustomRole) => Piece[];

function followsBackslash(text: string, offset: number): boolean {
  let start = offset;
  while (text.charAt(start - 1) === '\\') start--;
  return (offset - start) % 2 === 1;
}

/** Inline markup doesn't nest, but a LINK works inside it. */
export const textWithLinks = (text: string, line: number, state: State): Piece[] =>
  splitTags(text, line, state.faults, {
    anchors: false,
    between: removeEscapes,
    isEscaped: (offset) => followsBackslash(text, offset),
  });

export const literal = (text: string): Piece => element('code', [text.replaceAll('\n', ' ')]);

const styled =
  (tag: string): Role =>
  (text, line, state) => [element(tag, textWithLinks(text, line, state))];

const abbreviation: Role = (text, line, state) => {
  const open = text.endsWith(')') && !text.includes('[') ? text.indexOf(' (') : -1;
  if (open < 0) return styled('abbr')(text, line, state);
  return [element('abbr', [removeEscapes(text.slice(0, open))], { title: removeEscapes(text.slice(open + 2, -1)) })];
};

const numbered =
  (series: string, address: (number: string) => string): Role =>
  (text, line, state) => {
    const [, number, part = ''] = /^(\d{1,5})(#[\w.-]+)?$/.exec(text) ?? [];
    if (number) return [element('a', [`${series} ${Number(number)}`], { href: address(number) + part })];
    report(state, line, `"${excerpt(text)}" is not the number of a ${series} document.`);
    return textWithLinks(text, line, state);
  };

const code: Role = (text, _line, _state, custom) =>
  custom?.language ? [{ kind: 'code', text: oneLine(text), language: custom.language, block: false }] : [literal(text)];

const raw: Role = (text, line, state, custom) => {
  if (custom?.format) return readRaw(custom.format, text, line, state);
  report(state, line, 'The raw role needs a role of your own that is based on it and has a :format: option.');
  return [literal(text)];
};

const TABLE: [names: string, role: Role][] = [
  ['emphasis dfn', styled('em')],
  ['strong command program guilabel menuselection', styled('strong')],
  ['subscript sub', styled('sub')],
  ['superscript sup', styled('sup')],
  ['title-reference title t', styled('cite')],
  ['abbreviation ab abbr acronym ac', abbreviation],
  ['kbd', (text) => [element('kbd', [removeEscapes(text)])]],
  ['literal file samp', (text) => [literal(removeEscapes(text))]],
  ['code', code],
  ['raw', raw],
  ['math', (tex) => [{ kind: 'math', tex, block: false }]],
  ['eq math:numref', (text, line) => [{ kind: 'equation-link', label: oneLine(text), line }]],
  ['pep-reference pep', numbered('PEP', (number) => `https://peps.python.org/pep-${number.padStart(4, '0')}`)],
  ['rfc-reference rfc', numbered('RFC', (number) => `https://www.rfc-editor.org/rfc/rfc${Number(number)}.html`)],
];

const ROLES = new Map(TABLE.flatMap(([names, role]) => names.split(' ').map((name) => [name, role] as const)));

export const isRole = (name: string, state: State): boolean => ROLES.has(name) || Boolean(state.roles?.has(name));

/** Interpreted text in this role, or nothing if there is no such role. */
export function applyRole(written: string | undefined, text: string, line: number, state: State): Piece[] | undefined {
  const name = (written ?? state.defaultRole ?? 'title').toLowerCase();
  const custom = state.roles?.get(name);
  if (custom) {
    const role = ROLES.get(custom.base ?? '') ?? textWithLinks;
    return [classed('span', custom.classes ?? '', role(text, line, state, custom))];
  }
  const role = ROLES.get(name);
  if (!role) report(state, line, `There is no role "${excerpt(name)}". ${didYouMean(name, ROLES.keys()) ?? ''}`.trim());
  return role?.(text, line, state);
}
