/** As the `type` attribute of a list names them, or `#` for automatic numbers. */
export type Sequence = '1' | 'a' | 'A' | 'i' | 'I' | '#';

export interface Enumerator {
  sequence: Sequence;
  value: number;
  /** The punctuation around it: `.`, `)` or `()`. */
  format: string;
  length: number;
}

const ENUMERATOR = /^(\(?)(\d{1,9}|#|[a-zA-Z]|[ivxlcdm]+|[IVXLCDM]+)([.)])(?= |$)/;
const ROMAN = /^m{0,4}(?:cm|cd|d?c{0,3})(?:xc|xl|l?x{0,3})(?:ix|iv|v?i{0,3})$/;
const DIGITS: Record<string, number> = { i: 1, v: 5, x: 10, l: 50, c: 100, d: 500, m: 1000 };

function romanValue(numeral: string): number {
  const digits = [...numeral].map((letter) => DIGITS[letter] ?? 0);
  return digits.reduce((sum, digit, index) => sum + (digit < (digits[index + 1] ?? 0) ? -digit : digit), 0);
}

/** A single letter is a Roman numeral if the list so far is Roman, or if it is an `i` that starts a list. */
export function readEnumerator(text: string, expected?: Sequence): Enumerator | undefined {
  const [marker, open, symbol = '', close] = ENUMERATOR.exec(text) ?? [];
  if (marker === undefined || (open && close !== ')')) return undefined;
  const shape = { format: `${open}${close}`, length: marker.length };
  if (symbol === '#') return { ...shape, sequence: '#', value: 1 };
  if (/\d/.test(symbol)) return { ...shape, sequence: '1', value: Number(symbol) };
  const lower = symbol.toLowerCase();
  const [letters, roman] = symbol === lower ? (['a', 'i'] as const) : (['A', 'I'] as const);
  if (symbol.length > 1 || (expected === roman && lower in DIGITS) || (lower === 'i' && expected !== letters)) {
    return ROMAN.test(lower) ? { ...shape, sequence: roman, value: romanValue(lower) } : undefined;
  }
  return { ...shape, sequence: letters, value: lower.charCodeAt(0) - 96 };
}

export const follows = (next: Enumerator | undefined, last: Enumerator): boolean =>
  next?.format === last.format &&
  (next.sequence === '#' || (next.sequence === last.sequence && next.value === last.value + 1));
