import { CsvError, type Options, parse } from 'csv-parse/sync';
import { decode, iconv } from '../../files/decode.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import { tidy } from '../import/text.js';
import { type InputFile, refuse } from '../import/types.js';
import { unescapeFormula } from './formulas.js';
import { meanings } from './headers.js';
import { filled, MAX_COLUMNS, type Row, type Sheet } from './types.js';

const DELIMITERS = [',', ';', '\t', '|'];
const LENIENT: Options = { relax_column_count: true, relax_quotes: true, ltrim: true };

function decodeCsv({ name, bytes }: InputFile, encoding: string | undefined, notes: Diagnostic[]): string {
  if (encoding !== undefined) {
    if (!iconv().encodingExists(encoding))
      refuse(name, `the encoding ${encoding} is unknown`, 'Give one such as windows-1251 or shift_jis.');
    const text = iconv().decode(bytes, encoding).replace(/\r\n?/g, '\n');
    const wrong = text.indexOf('\ufffd');
    if (wrong >= 0)
      refuse({ path: name, line: text.slice(0, wrong).split('\n').length, column: 1 }, `this line is not ${encoding}`);
    return text;
  }
  const { text, binary, diagnostics } = decode(name, bytes);
  if (binary)
    refuse(name, 'the file is not text', 'Save it as CSV in UTF-8, or give it the ending of its real format.');
  const fix = 'If its letters come out wrong, give its encoding, as in --encoding windows-1251.';
  notes.push(...diagnostics.map((found) => ({ ...found, fix })));
  return text;
}

/** The delimiter that gives a header with known names, or else the most rows of one width. */
function findDelimiter(text: string): string {
  const scores = DELIMITERS.map((delimiter) => {
    const rows: string[][] = parse(text, {
      ...LENIENT,
      delimiter,
      to: 50,
      skip_empty_lines: true,
      skip_records_with_error: true,
    });
    const counts = new Map<number, number>();
    for (const { length } of rows) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
    const known = Math.max(0, ...rows.map((row) => meanings(row).size));
    return {
      delimiter,
      score: known * 100 + Math.max(0, ...counts.values()),
      alone: known === 1 && rows[0]?.length === 1 && meanings(rows[0]).size === 1,
    };
  });
  // One column of sentences has commas that separate nothing.
  if (scores.every(({ alone }) => alone)) return '\0';
  return scores.reduce((best, each) => (each.score > best.score ? each : best)).delimiter;
}

export function readCsv(file: InputFile, encoding: string | undefined, notes: Diagnostic[]): Sheet {
  const whole = decodeCsv(file, encoding, notes).replace(/\cZ\n?$|^```\w*(?=\n)|\n```\s*$/g, '');
  const stated = /^"?sep=(.)"?(?=\n)/i.exec(whole);
  const text = whole.slice(stated?.[0].length ?? 0);
  const rows: Row[] = [];
  let line = 1;
  const take = (record: string[], { lines }: { lines: number }) => {
    const row = { at: { path: file.name, line, column: 1 }, cells: record.map((cell) => unescapeFormula(tidy(cell))) };
    while (row.cells.at(-1) === '') row.cells.pop();
    if (row.cells.length > MAX_COLUMNS) refuse(row.at, `the row has more than ${MAX_COLUMNS} columns`);
    if (filled(row).length) rows.push(row);
    line = lines + 1;
    return null;
  };
  try {
    parse(text, { ...LENIENT, delimiter: stated?.[1] ?? findDelimiter(text), on_record: take });
  } catch (failure) {
    if (!(failure instanceof CsvError)) throw failure;
    const cutOff = failure.code === 'CSV_QUOTE_NOT_CLOSED';
    refuse(
      { path: file.name, line, column: 1 },
      cutOff ? 'a quote in this row is never closed, so the file may be cut off' : failure.message,
    );
  }
  return { rows };
}
