import { type Diagnostic, error, warning } from '../../model/diagnostic.js';
import { type Location, startOf } from '../../model/span.js';
import { didYouMean } from '../../model/suggest.js';
import { attempt, quote, refuse } from '../fault.js';
import { type Lexicon, type Token, Tokens } from '../tokens.js';

const UNARY = ['always', 'eventually', 'next', 'not'] as const;
const BINARY = ['and', 'or', 'imply', 'until'] as const;
const KEYWORDS: string[] = [...UNARY, ...BINARY, 'true', 'false'];

export type Formula =
  | { op: 'name'; name: string; at: Location }
  | { op: 'true' | 'false' }
  | { op: (typeof UNARY)[number]; a: Formula }
  | { op: (typeof BINARY)[number]; a: Formula; b: Formula };

export interface Definition {
  formula: Formula;
  at: Location;
}

const LEXICON: Lexicon = { comment: /#.*/y, sign: /[=()]/y, word: /\w+/y };
const NAME = /^[A-Z0-9_]+$/;

function hint({ text }: Token): string | undefined {
  if (text === 'equivalent') return 'Write it as (A imply B) and (B imply A).';
  if (KEYWORDS.includes(text.toLowerCase()) && !KEYWORDS.includes(text)) return 'Write operators in lower case.';
  return /[a-z]/.test(text) && !KEYWORDS.includes(text)
    ? (didYouMean(text, KEYWORDS) ?? 'Names are in upper case.')
    : undefined;
}

/** The assignments of an .ltl file. There is no precedence: everything groups rightwards. */
export function parseDefinitions(path: string, text: string, diagnostics: Diagnostic[]): Map<string, Definition> {
  const tokens = new Tokens(text, LEXICON, startOf(path));
  const atDefinition = () => tokens.peek(1).text === '=';

  function operand(): Formula {
    const token = tokens.peek();
    if (tokens.take('true', 'false')) return { op: token.text as 'true' | 'false' };
    if (tokens.take('(')) {
      const inner = formula();
      if (!tokens.take(')'))
        tokens.unexpected(`an operator, or ")" for the "(" on line ${token.at.line}`, hint(tokens.peek()));
      return inner;
    }
    if (!NAME.test(token.text) || atDefinition()) tokens.unexpected('a formula', hint(token));
    return { op: 'name', name: tokens.next().text, at: token.at };
  }

  /** `outer` is the operator that takes this formula as its last operand, if no bracket lies between them. */
  const formula = (outer?: string): Formula =>
    tokens.nested(() => {
      const unary = UNARY.find((word) => tokens.take(word));
      if (unary) return { op: unary, a: formula(unary) };
      const a = operand();
      const { at } = tokens.peek();
      const op = BINARY.find((word) => tokens.take(word));
      if (!op) return a;
      if (outer !== undefined && outer !== op) {
        const reading = `${BINARY.some((word) => word === outer) ? 'A ' : ''}${outer} (B ${op} C)`;
        const message = `"${outer}" and "${op}" are mixed with no brackets, so this reads as ${reading}`;
        const fix = 'Operators have no precedence. Add brackets to show what is meant.';
        diagnostics.push(warning('mixed-operators', at, message, { fix }));
      }
      return { op, a, b: formula(op) };
    });

  const definitions = new Map<string, Definition>();
  function definition(): true {
    const { text: name, at } = tokens.peek();
    if (!NAME.test(name) || !atDefinition()) tokens.unexpected('an assignment such as RULE = …', hint(tokens.peek()));
    tokens.position += 2;
    const earlier = definitions.get(name);
    definitions.set(name, { formula: formula(), at });
    if (!tokens.ended && !atDefinition()) tokens.unexpected('an operator', hint(tokens.peek()));
    return earlier
      ? refuse(error('bad-model', at, `${quote(name)} is already assigned on line ${earlier.at.line}`))
      : true;
  }
  while (!tokens.ended) {
    const start = tokens.position;
    if (attempt(diagnostics, definition)) continue;
    while (!tokens.ended && (tokens.position === start || !atDefinition())) tokens.next();
  }
  return definitions;
}
