// csv-parse has no way to be fed piece by piece without streams, and a load replays its traces in one synchronous call.

/** The cells of a CSV row, trimmed. Nothing if a quote is still open at its end. */
export function splitCells(text: string, delimiter: string): string[] | undefined {
  const cells: string[] = [];
  for (let from = 0; from <= text.length; ) {
    let start = from;
    while (text[start] === ' ') start++;
    let quoted = '';
    if (text[start] === '"') {
      let close = text.indexOf('"', start + 1);
      while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
      if (close < 0) return undefined;
      quoted = text.slice(start + 1, close).replaceAll('""', '"');
      start = close + 1;
    }
    const found = text.indexOf(delimiter, start);
    const end = found < 0 ? text.length : found;
    cells.push((quoted + text.slice(start, end)).trim());
    from = end + 1;
  }
  return cells;
}

const TRUTHS = new Map([
  ['1', true],
  ['0', false],
  ['true', true],
  ['false', false],
]);

/** A whole number, also in hex, or with a point or an exponent as numerical programs write all numbers. */
export function readWhole(text: string): bigint | undefined {
  if (/^(?:-?\d{1,30}|0x[\da-f]{1,16})$/i.test(text)) return BigInt(text);
  const [, sign = '', whole, fraction = '', exponent = '0'] =
    /^([+−-]?)(\d{1,30})(?:\.(\d{0,30}))?(?:e([+-]?\d{1,2}))?$/i.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const digits = BigInt(whole + fraction) * (sign === '' || sign === '+' ? 1n : -1n);
  const shift = BigInt(exponent) - BigInt(fraction.length);
  if (shift >= 0n) return digits * 10n ** shift;
  return digits % 10n ** -shift === 0n ? digits / 10n ** -shift : undefined;
}

/** 0 or 1, in any of those forms or as a word. */
export const readTruth = (text: string): boolean | undefined =>
  TRUTHS.get(text) ?? TRUTHS.get(String(readWhole(text) ?? text.toLowerCase()));
