import { excerpt } from '../../names.js';
import type { Piece } from '../../tree.js';
import { parseInline } from '../inline.js';
import type { Line } from '../lines.js';
import { report, type State } from '../state.js';

/** One use of a directive. */
export interface Call {
  name: string;
  argument: string;
  options: Map<string, string>;
  /** Where the value of each option starts. */
  optionLines: Map<string, number>;
  /** Without blank lines at either end. */
  content: Line[];
  line: number;
  argumentLine: number;
  /** The name that it is given, if it defines a substitution. */
  substitution: string | undefined;
  state: State;
}

export interface Directive {
  /** A `word` has only the directive's own line, so that content may follow with no blank line. */
  argument?: 'optional' | 'required' | 'word';
  content?: 'optional' | 'required';
  /** Beside `class` and `name`, which all take. */
  options?: string[];
  /** Whether it can define a substitution, or can do nothing else. */
  substitution?: 'allowed' | 'only';
  /** The pieces, or the reason why there are none. It must give up before it reads any nested markup. */
  run(call: Call): Piece[] | string;
}

export const inlineArgument = ({ argument, argumentLine, state }: Call): Piece[] =>
  parseInline(argument, argumentLine, state);

export const optionLine = (call: Call, name: string): number => call.optionLines.get(name) ?? call.line;

export const inlineOption = (call: Call, name: string): Piece[] =>
  parseInline(call.options.get(name) ?? '', optionLine(call, name), call.state);

export function badOption(call: Call, name: string, wanted: string): undefined {
  report(
    call.state,
    optionLine(call, name),
    `The option :${name}: must be ${wanted}, not "${excerpt(call.options.get(name) ?? '')}".`,
  );
  return undefined;
}

export function numberOption(call: Call, name: string): number | undefined {
  const value = call.options.get(name);
  if (value === undefined) return undefined;
  return /^\d{1,9}$/.test(value) ? Number(value) : badOption(call, name, 'a whole number');
}

export function alignClass(call: Call): string | undefined {
  const value = call.options.get('align')?.toLowerCase();
  if (value === undefined || ['top', 'middle', 'bottom'].includes(value)) return undefined;
  return ['left', 'center', 'right'].includes(value)
    ? `align-${value}`
    : badOption(call, 'align', 'left, center or right');
}
