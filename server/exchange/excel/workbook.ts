import * as library from '@e965/xlsx';
import {
  type CellObject,
  CFB,
  type ParsingOptions,
  type Range,
  read,
  SSF,
  set_cptable,
  utils,
  type WorkBook,
  type WorkSheet,
} from '@e965/xlsx';
import { type Diagnostic, warning } from '../../model/diagnostic.js';
import type { Location } from '../../model/span.js';
import { isZip, unzip } from '../import/archive.js';
import { tidy } from '../import/text.js';
import { type InputFile, refuse } from '../import/types.js';
import { MAX_COLUMNS, type Row, type Sheet } from './types.js';

/** The library exports this for an archive that is unpacked already, but its types leave it out. */
const { parse_zip } = library as unknown as { parse_zip(container: unknown, options: ParsingOptions): WorkBook };

const COMPOUND_FILE = 'd0cf11e0a1b11ae1';
/** Formats such as `000` and `"REQ-"0000`, which make an ID of a whole number. */
const ID_FORMAT = /^(?:0|"[^"]*"|\\.|-)+$/;

const pad = (number: number, digits = 2): string => String(number).padStart(digits, '0');

function dateText(serial: number, format: string, date1904: boolean): string | undefined {
  const date = SSF.parse_date_code(Math.round(serial * 86_400) / 86_400, { date1904 });
  if (!date || /\[(?:h+|m+|s+)\]/i.test(format)) return undefined;
  const time = `${pad(date.H)}:${pad(date.M)}:${pad(date.S)}`;
  const day = `${pad(date.y, 4)}-${pad(date.m)}-${pad(date.d)}`;
  return serial < 1 ? time : time === '00:00:00' ? day : `${day}T${time}`;
}

/** Spreadsheets show 15 digits, so 0.1 + 0.2 is 0.3. */
const digits = (number: number): string => String(Number.isInteger(number) ? number : Number(number.toPrecision(15)));

function cellText(cell: CellObject, at: Location, date1904: boolean, notes: Diagnostic[]): string {
  const { t: type, v: value, w: shown, f: formula } = cell;
  const format = typeof cell.z === 'string' ? cell.z : '';
  if (formula !== undefined && (value === undefined || type === 'z')) {
    const fix = 'Open the file in a spreadsheet program, and save it.';
    notes.push(
      warning('import-left-out', at, `the formula =${formula} has no stored result, so it is taken as text`, { fix }),
    );
    return `=${formula}`;
  }
  if (type === 'e') notes.push(warning('import-left-out', at, `this cell holds the error ${shown}`));
  if (type === 'e' || type === 'z') return shown ?? '';
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  if (typeof value !== 'number') return String(value ?? '');
  if (SSF.is_date(format)) return dateText(value, format, date1904) ?? shown ?? digits(value);
  if (format.endsWith('%')) return `${digits(value * 100)}%`;
  return shown && Number.isInteger(value) && ID_FORMAT.test(format) ? shown : digits(value);
}

/** Rows that are there take the value of a cell that is merged down into them. */
function spread(rows: Row[], merges: Range[]): void {
  const indices = new Map(rows.map(({ at }, index) => [at.line - 1, index]));
  for (const { s: start, e: end } of merges) {
    const first = indices.get(start.r);
    const top = first === undefined ? undefined : rows[first];
    const value = top?.cells[start.c];
    if (!top || !value) continue;
    top.spans ||= end.c > start.c;
    for (let index = (first as number) + 1; (rows[index]?.at.line ?? Number.POSITIVE_INFINITY) - 1 <= end.r; index++) {
      const row = rows[index] as Row;
      if (row.continued?.has(start.c)) break;
      row.cells[start.c] = value;
      row.continued = (row.continued ?? new Set()).add(start.c);
    }
  }
}

function readSheet(path: string, sheet: WorkSheet, date1904: boolean, notes: Diagnostic[]): Row[] {
  const byLine = new Map<number, Row>();
  // The cells are listed, since a sheet's stated range may be far larger than what it holds.
  for (const address of Object.keys(sheet).filter((key) => key[0] !== '!')) {
    const { r, c } = utils.decode_cell(address);
    const at = { path, line: r + 1, column: c + 1 };
    const cell: CellObject = sheet[address];
    const text = tidy(cellText(cell, at, date1904, notes));
    const link = cell.l?.Target;
    if (cell.c?.length)
      notes.push(
        warning('import-left-out', at, `the note on this cell is left out: ${cell.c.map(({ t }) => t).join(' ')}`),
      );
    if (link && !link.startsWith('#') && !link.includes(text))
      notes.push(warning('import-left-out', at, `the link on this cell is left out: ${link}`));
    if (!text) continue;
    if (c >= MAX_COLUMNS) refuse(at, `the sheet has more than ${MAX_COLUMNS} columns`);
    const row = byLine.get(r) ?? { at: { ...at, column: 1 }, cells: [] };
    byLine.set(r, row);
    row.cells[c] = text;
  }
  const rows = [...byLine.values()].sort((a, b) => a.at.line - b.at.line);
  spread(rows, sheet['!merges'] ?? []);
  return rows;
}

const FORMULA_TEXT = /( t="str"[^<>]*>(?:<f[^<>]*>(?:[^<]*<\/f>)?)?<v[^<>]*>)([^<]*)/g;

/** The library decodes a formula's text twice, and would make `&` of the text `&amp;`. So it gets that encoded twice. */
function containerOf(parts: Map<string, Buffer>): unknown {
  const container = CFB.utils.cfb_new();
  for (const [path, bytes] of parts) {
    const text = path.endsWith('.xml') && bytes.includes(' t="str"') ? bytes.toString('latin1') : undefined;
    const guarded = text?.replace(FORMULA_TEXT, (_, start, value) => start + value.replaceAll('&amp;', '&amp;amp;'));
    CFB.utils.cfb_add(container, path, guarded ? Buffer.from(guarded, 'latin1') : bytes, { unsafe: true });
  }
  return container;
}

async function open(file: InputFile, notes: Diagnostic[]): Promise<WorkBook> {
  const { name, bytes } = file;
  // The library takes any text for a workbook, and has no limit on what it unpacks.
  const parts = isZip(bytes) ? await unzip(file) : undefined;
  if (parts) {
    const pictures = [...parts.keys()].filter((path) => /^(?:xl\/media|Pictures)\/./.test(path));
    if (pictures.length)
      notes.push(
        warning('import-left-out', { path: name, line: 1, column: 1 }, `pictures are left out: ${pictures.join(', ')}`),
      );
  } else if (bytes.toString('hex', 0, 8) === COMPOUND_FILE) {
    if (bytes.length % 512) refuse(name, 'the workbook is cut off', 'Get the file again.');
    set_cptable(await import('@e965/xlsx/dist/cpexcel.full.mjs' as string));
  } else if (!/<(?:\w+:)?(?:Workbook|table)\b/i.test(bytes.toString('latin1', 0, 65_536))) {
    refuse(name, 'the file is no workbook', 'If it is CSV, give it the ending .csv.');
  }
  // It also prints what it thinks of the number formats in an .ods file, which says nothing to a user.
  const { error } = console;
  console.error = () => {};
  try {
    const options = { cellNF: true, cellHTML: false, sheetStubs: true, raw: true };
    return parts ? parse_zip(containerOf(parts), options) : read(bytes, options);
  } catch (failure) {
    return refuse(name, `the workbook is damaged, cut off or protected: ${(failure as Error).message}`);
  } finally {
    console.error = error;
  }
}

export async function readWorkbook(file: InputFile, notes: Diagnostic[]): Promise<Sheet[]> {
  const { SheetNames, Sheets, Workbook } = await open(file, notes);
  return SheetNames.flatMap((name, index) => {
    const path = `${file.name}[${name}]`;
    const sheet = Sheets[name] ?? refuse(path, 'the sheet is damaged or missing');
    if (!Workbook?.Sheets?.[index]?.Hidden)
      return { name, rows: readSheet(path, sheet, !!Workbook?.WBProps?.date1904, notes) };
    notes.push(warning('import-left-out', { path, line: 1, column: 1 }, 'this sheet is hidden, and is left out'));
    return [];
  });
}
