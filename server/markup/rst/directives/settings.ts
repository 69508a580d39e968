import { excerpt, userClasses } from '../../names.js';
import { inlineLines } from '../paragraphs.js';
import { isRole } from '../roles.js';
import { SIMPLE_NAME } from '../state.js';
import { type Directive, numberOption } from './directive.js';

const ROLE = new RegExp(`^(${SIMPLE_NAME}) *(?:\\( *(${SIMPLE_NAME}) *\\))?$`, 'u');

function character(code: string): string {
  const [, hex, entity, decimal] = /^(?:(?:0x|x|\\x|u\+|u|\\u)([\da-f]+)|&#x([\da-f]+);|(\d+))$/i.exec(code) ?? [];
  const point = decimal ? Number(decimal) : Number.parseInt(hex ?? entity ?? '', 16);
  return point > 0 && point <= 0x10ffff ? String.fromCodePoint(point) : code;
}

/** Directives that show nothing where they stand, but define something for the rest of the field. */
export const SETTING_DIRECTIVES: Record<string, Directive> = {
  replace: { content: 'required', substitution: 'only', run: ({ content, state }) => inlineLines(content, state) },
  unicode: {
    argument: 'required',
    options: ['trim', 'ltrim', 'rtrim'],
    substitution: 'only',
    run({ argument }) {
      const codes = argument.split(/\s+/);
      const comment = codes.indexOf('..');
      return [
        codes
          .slice(0, comment < 0 ? undefined : comment)
          .map(character)
          .join(''),
      ];
    },
  },
  role: {
    argument: 'required',
    options: ['language', 'format'],
    run({ argument, options, state }) {
      const [, name, base] = ROLE.exec(argument.toLowerCase()) ?? [];
      if (name === undefined) return 'A role is defined with ".. role:: name" or ".. role:: name(base)".';
      if (base !== undefined && !isRole(base, state)) return `There is no role "${excerpt(base)}".`;
      state.roles ??= new Map();
      const parent = state.roles.get(base ?? '');
      state.roles.set(name, {
        base: parent ? parent.base : base,
        classes: userClasses((options.get('class') ?? name).slice(0, 200)),
        language: options.get('language') ?? parent?.language,
        format: options.get('format') ?? parent?.format,
      });
      return [];
    },
  },
  'default-role': {
    argument: 'optional',
    run({ argument, state }) {
      if (argument && !isRole(argument.toLowerCase(), state)) return `There is no role "${excerpt(argument)}".`;
      state.defaultRole = argument || undefined;
      return [];
    },
  },
  highlight: {
    argument: 'required',
    options: ['linenothreshold', 'force'],
    run({ argument, state }) {
      state.defaultLanguage = excerpt(argument);
      return [];
    },
  },
  sectnum: {
    options: ['depth', 'start'],
    run(call) {
      call.state.numbering = {
        levels: numberOption(call, 'depth') ?? Infinity,
        start: numberOption(call, 'start') ?? 1,
      };
      return [];
    },
  },
};
