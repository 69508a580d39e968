import type { Element, FieldRule } from '../../model/grammar.js';
import { markdownName } from '../markdown/outline.js';

export type Pair = [name: string, value: string];

/** A value that ends with a newline is written on lines of its own. */
export const renderField = ([name, value]: Pair): string =>
  value.endsWith('\n') ? `${name}: >>>\n${value}<<<\n` : `${name}: ${value}\n`;

/** The lines of a Markdown meta block, without a newline after the last. */
export const renderMeta = (fields: Pair[]): string =>
  fields.map(([name, value]) => `**${markdownName(name)}**: ${value}`).join(' \\\n');

export function renderType({ type, choices }: FieldRule): string {
  return choices
    ? `${type}(${choices.map((choice) => (/[(),]/.test(choice) ? `"${choice}"` : choice)).join(', ')})`
    : type;
}

const line = (indent: string, name: string, value: string | false | undefined): string =>
  value ? `${indent}${name}: ${value}\n` : '';

export function renderElement({ tag, composite, prefix, viewStyle, fields, relations }: Element): string {
  const list = (name: string, lines: string[]) => (lines.join('') ? `  ${name}:\n${lines.join('')}` : '');
  const properties = [
    line('    ', 'IS_COMPOSITE', composite && 'True'),
    line('    ', 'PREFIX', prefix),
    line('    ', 'VIEW_STYLE', viewStyle),
  ];
  const fieldLines = fields.flatMap((field) => [
    line('  - ', 'TITLE', field.name),
    line('    ', 'HUMAN_TITLE', field.humanTitle),
    line('    ', 'TYPE', renderType(field)),
    line('    ', 'REQUIRED', field.required ? 'True' : 'False'),
  ]);
  const relationLines = relations.flatMap(({ type, role, reverseRole }) => [
    line('  - ', 'TYPE', type),
    line('    ', 'ROLE', role),
    line('    ', 'REVERSE_ROLE', reverseRole),
  ]);
  return `- TAG: ${tag}\n${list('PROPERTIES', properties)}${list('FIELDS', fieldLines)}${list('RELATIONS', relationLines)}`;
}

export const renderGrammar = (elements: readonly Element[]): string =>
  `[GRAMMAR]\nELEMENTS:\n${elements.map(renderElement).join('')}`;
