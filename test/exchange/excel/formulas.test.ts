import { expect, it } from 'vitest';
import { escapeFormula, unescapeFormula } from '../../../server/exchange/excel/formulas.js';

it.each([...'=+-@\t\r＝＋－＠', "'=", "''@"])('keeps a cell that starts with %j as text, there and back', (start) => {
  const text = `${start}SUM(A1)`;
  expect(escapeFormula(text)).toBe(`'${text}`);
  expect(unescapeFormula(escapeFormula(text))).toBe(text);
});

it.each(['', 'a=b', "'tis", '1-2'])('leaves %j as it is', (text) =>
  expect([escapeFormula(text), unescapeFormula(text)]).toEqual([text, text]),
);
