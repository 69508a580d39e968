import { digest } from '../files/digest.js';
import { rankOf, tidyValue } from '../graph/fields.js';
import { outermost } from '../graph/nodes.js';
import type { GraphNode } from '../graph/types.js';
import type { Field } from '../model/document.js';
import { type FieldDraft, type NodeDraft, relationDraft, tidyText } from '../model/draft.js';
import { type Element, isTextField } from '../model/grammar.js';
import type { Project } from '../project/types.js';
import { hasSurplusBlanks } from '../sdoc/markdown/reader.js';
import type { NewField } from '../sdoc/write/tree.js';
import { Conflict, refuse } from './refusal.js';

/** A comment's text without the indent that its later lines share, which is the comment's and not the text's. */
export function withoutMargin(value: string): string {
  const [first, ...rest] = value.split('\n');
  const margin = rest.reduce(
    (least, line) => (line.trim() ? Math.min(least, line.length - line.trimStart().length) : least),
    Number.POSITIVE_INFINITY,
  );
  return tidyText([first, ...rest.map((line) => line.slice(margin))].join('\n'));
}

/** A field's value as a form shows it. */
export const shownValue = ({ value, path }: Field): string =>
  path === undefined ? tidyText(value) : withoutMargin(value);

/** Trailing spaces are invisible, so they never make two texts differ. */
export const comparable = (value: string): string =>
  value
    .split('\n')
    .map((line) => line.trimEnd())
    .join('\n');

export const draftOf = ({ fields, relations }: GraphNode): NodeDraft => ({
  fields: fields.map((field) => ({ name: field.name, value: shownValue(field) })),
  relations: relations.map(relationDraft),
});

export const digestOf = (draft: unknown): string => digest(JSON.stringify(draft)).slice(0, 22);

/** Changes whenever what the node itself says does. */
export const revisionOf = (node: GraphNode): string => digestOf([node.type, draftOf(node)]);

/** Names a node across loads: by its ID, or else by its place. */
export const keyOf = (node: GraphNode): string => `${outermost(node.document).path}#${node.anchor}`;

/** The node with this key. With a revision, a Conflict is thrown unless it still has that. */
export function nodeAt({ graph }: Project, key: string, revision?: string): GraphNode {
  const anonymous = ({ uid, mid }: GraphNode) => uid === undefined && mid === undefined;
  const isThere = (node: GraphNode) => key.endsWith(node.anchor) && keyOf(node) === key;
  const likely = graph.targets.get(key.slice(key.lastIndexOf('#') + 1))?.node;
  const placed = likely && isThere(likely) ? likely : graph.nodes.find(isThere);
  // A node with an ID may have moved to another document, and the anchor of one without may have passed to a neighbour.
  const named =
    placed ?? [...key.matchAll(/#/g)].map(({ index }) => graph.targets.get(key.slice(index + 1))?.node).find(Boolean);
  if (named && (revision === undefined || revisionOf(named) === revision)) return named;
  const shifted =
    revision !== undefined && (!named || anonymous(named))
      ? graph.nodes.find(
          (node) =>
            anonymous(node) && key.startsWith(`${outermost(node.document).path}#`) && revisionOf(node) === revision,
        )
      : undefined;
  if (shifted) return shifted;
  throw new Conflict(named);
}

const NAME = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_. -]*$/u;
const UNWRITABLE = /[^\P{Cc}\t\n]|[\u2028\u2029\ufeff]|\p{Cs}/u;

/** Refuses a value that holds what no text file should. */
export function checkCharacters(value: string, field: string): void {
  const code = UNWRITABLE.exec(value)?.[0].charCodeAt(0);
  if (code !== undefined)
    refuse(
      `${field} has the invisible character U+${code.toString(16).toUpperCase().padStart(4, '0')}. Remove it.`,
      field,
    );
}

/** A draft's fields as they are to be written: tidy, without the empty ones, and in the grammar's order. */
export function fieldsToWrite(element: Element | undefined, fields: readonly FieldDraft[]): NewField[] {
  const tidied = fields.map(({ name, value }) => {
    if (!NAME.test(name)) refuse(`"${name}" is no name for a field.`);
    const text = tidyText(value);
    const isText = element !== undefined && isTextField(element, name);
    return { name, isText, value: tidyValue(element, { name, value: text, multiline: text.includes('\n') }).value };
  });
  return tidied.filter(({ value }) => value !== '').sort((a, b) => rankOf(element, a.name) - rankOf(element, b.name));
}

/** Refuses a new value that its field or its file's syntax can't hold. */
export function checkValue({ name, value, isText }: NewField, syntax: 'sdoc' | 'markdown' | 'comment'): void {
  checkCharacters(value, name);
  if (!isText && value.includes('\n') && name !== 'STATEMENT') refuse(`${name} takes one line.`, name);
  if ((name === 'UID' || name === 'MID') && !/^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_()/.: -]*$/u.test(value)) {
    refuse('An ID starts with a letter or a digit, and may also hold spaces and _ - / . : ( ).', name);
  }
  if (syntax === 'markdown' && hasSurplusBlanks(value)) {
    refuse(`${name} has two empty lines in a row, which a Markdown document allows only in code. Remove one.`, name);
  }
  const ender =
    syntax === 'sdoc' ? /^(?:<<<|\[\/?FREETEXT\]|[\p{L}_][^\s:]*: >>>)[ \t]*$/mu.exec(value)?.[0] : undefined;
  if (ender)
    refuse(`The line "${ender.trim()}" would end this text in the file. Indent it, or put other text on it.`, name);
}
