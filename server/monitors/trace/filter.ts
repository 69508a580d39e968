import { error } from '../../model/diagnostic.js';
import type { Written } from '../../model/monitors.js';
import { quote, refuse } from '../fault.js';
import { type Lexicon, Tokens } from '../tokens.js';
import type { TraceRecord } from './record.js';

// Conditions on a record's fields, written as ftrace's event filters are.

export type Condition = (record: TraceRecord) => boolean;

const LEXICON: Lexicon = {
  sign: /&&|\|\||[=!<>]=|[<>~&!()=]/y,
  string: /"[^"]*"|'[^']*'/y,
  word: /[^\s&|=!<>~()"']+/y,
};

const NUMBER = /^(?:[+-]?\d+(?:\.\d+)?|0x[\da-f]+)$/i;

/** Large whole numbers, such as addresses, stay exact. */
function numberIn(text: string): number | bigint | undefined {
  if (!NUMBER.test(text)) return undefined;
  return text.length < 15 || text.includes('.') ? Number(text) : BigInt(text);
}

type Numeric = (a: number | bigint, b: number | bigint) => boolean;
const whole = (value: number | bigint): bigint => (typeof value === 'bigint' ? value : BigInt(Math.trunc(value)));
const NUMERIC: Record<string, Numeric> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '&': (a, b) => (whole(a) & whole(b)) !== 0n,
};

/** `*` stands for any text. Taking each part at its first place is always right, so nothing is tried twice. */
function globMatcher(pattern: string): (text: string) => boolean {
  const [first = '', ...middle] = pattern.split('*');
  const last = middle.pop();
  return (text) => {
    if (last === undefined || !text.startsWith(first)) return text === pattern;
    let from = first.length;
    for (const part of middle) {
      const found = text.indexOf(part, from);
      if (found < 0) return false;
      from = found + part.length;
    }
    return text.length - last.length >= from && text.endsWith(last);
  };
}

function comparison(tokens: Tokens): Condition {
  const { text: field } = tokens.expectKind('word', "a field's name");
  const { text: operator } =
    tokens.take('==', '!=', '~', ...Object.keys(NUMERIC)) ?? tokens.unexpected('one of == != < <= > >= & ~');
  const value =
    tokens.peek().kind === 'string' ? tokens.next().text.slice(1, -1) : tokens.expectKind('word', 'a value').text;
  const number = numberIn(value);
  if (operator === '~') {
    const matches = globMatcher(value);
    return (record) => matches(record.field(field));
  }
  const compare = NUMERIC[operator];
  if (!compare) {
    return (record) => {
      const text = record.field(field);
      const found = number === undefined || text === value ? undefined : numberIn(text);
      const same = text === value || (found !== undefined && found >= (number ?? 0) && found <= (number ?? 0));
      return same === (operator === '==');
    };
  }
  if (number === undefined)
    refuse(error('syntax', tokens.peek().at, `${operator} needs a number, not ${quote(value)}`));
  return (record) => {
    const text = record.field(field);
    return compare(
      numberIn(text) ?? record.refuse(`${field} is ${quote(text)}, and ${operator} needs a number`),
      number,
    );
  };
}

function joined(tokens: Tokens, sign: '&&' | '||'): Condition {
  const parts: Condition[] = [];
  do parts.push(sign === '||' ? joined(tokens, '&&') : tokens.nested(() => term(tokens)));
  while (tokens.take(sign));
  if (parts.length === 1) return parts[0] as Condition;
  return sign === '&&'
    ? (record) => parts.every((part) => part(record))
    : (record) => parts.some((part) => part(record));
}

function term(tokens: Tokens): Condition {
  if (tokens.take('!')) {
    const inner = tokens.nested(() => term(tokens));
    return (record) => !inner(record);
  }
  if (!tokens.take('(')) return comparison(tokens);
  const inner = joined(tokens, '||');
  tokens.expect(')');
  return inner;
}

export function readCondition({ text, at }: Written): Condition {
  const tokens = new Tokens(text, LEXICON, at);
  const condition = joined(tokens, '||');
  return tokens.ended ? condition : tokens.unexpected('&& or ||');
}

/** A value from a record: a field's name gives that field, a condition gives 1 or 0, and a constant itself. */
export function readSource(written: Written): (record: TraceRecord) => string {
  const text = written.text.trim();
  if (/^(?:true|false|[+-]?\d[\w.]*)$/.test(text)) return () => text;
  if (/^[\p{L}_][\p{L}\p{N}_.]*$/u.test(text)) return (record) => record.field(text);
  const holds = readCondition(written);
  return (record) => (holds(record) ? '1' : '0');
}
