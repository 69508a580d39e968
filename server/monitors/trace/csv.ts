import { didYouMean } from '../../model/suggest.js';
import { quote } from '../fault.js';
import { limit } from '../limits.js';
import type { Replayer } from '../types.js';
import { counted } from '../words.js';
import { splitCells } from './cells.js';
import type { TraceRecord } from './record.js';
import type { Tally } from './tally.js';

const DELIMITERS = [',', ';', '\t', '|'];
/** The lines of title and comment that may come before the header. */
const MOST_PREAMBLE = 50;

/** A header as it is compared where its exact spelling is not found. `Time (s)` is the column `time`. */
const loosely = (name: string): string =>
  name
    .replace(/^#\s*|[\u200b\ufeff]/g, '')
    .toLowerCase()
    .replace(/^time\s*[([]s(?:ec(?:onds)?)?[)\]]$/, 'time');

/** The header of a CSV trace, and its current row. */
export class Row implements TraceRecord {
  line: number;
  name = '';
  readonly header: string[];
  readonly #tally: Tally;
  readonly #decimalComma: boolean;
  /** The names that the model asks for. A column with just such a name is not taken for another. */
  readonly #known: Set<string>;
  readonly #columns = new Map<string, number | undefined>();
  readonly eventColumn: number | undefined;
  readonly #time: number | undefined;
  #cells: string[] = [];

  constructor(tally: Tally, header: string[], line: number, delimiter: string, known: string[]) {
    this.#tally = tally;
    this.header = header;
    this.line = line;
    this.#decimalComma = delimiter !== ',';
    this.#known = new Set(known);
    this.eventColumn = known.includes('event') ? this.column('event') : undefined;
    this.#time = known.includes('time') ? this.column('time') : undefined;
  }

  column(name: string): number | undefined {
    const known = this.#columns.get(name);
    if (known !== undefined || this.#columns.has(name)) return known;
    const exact = this.header.includes(name);
    const fits = (each: string) => (exact ? each === name : !this.#known.has(each) && loosely(each) === loosely(name));
    const [first, second] = this.header.flatMap((each, index) => (fits(each) ? index : []));
    if (second !== undefined) this.refuse(`two columns are named ${name}`);
    this.#columns.set(name, first);
    return first;
  }

  /** The columns of these names. */
  require(names: string[]): number[] {
    const missing = names.filter((name) => this.column(name) === undefined);
    if (missing.length === 0) return names.map((name) => this.column(name) as number);
    const unused = this.header.filter((each) => !this.#known.has(each));
    const near = didYouMean(missing[0] as string, unused)?.replace('Did you mean', 'Is it the column');
    const fix = near ?? `The first row must name the columns ${names.join(', ')}.`;
    return this.refuse(`the trace has no column ${missing.join(', ')}`, fix);
  }

  load(cells: string[], line: number): void {
    this.#cells = cells;
    this.line = line;
    this.name = this.eventColumn === undefined ? '' : this.cell(this.eventColumn);
  }

  cell(column: number): string {
    return this.#cells[column] ?? '';
  }

  /** A cell that holds a number, with a point even if it was saved with a decimal comma. */
  number(column: number): string {
    return this.#decimalComma ? this.cell(column).replace(',', '.') : this.cell(column);
  }

  time(): number {
    const text = this.#time === undefined ? '' : this.number(this.#time);
    const time = this.#tally.time.read(text);
    if (text !== '' && Number.isNaN(time)) this.refuse(`the time ${quote(text)} is not a number of seconds`);
    if (Math.abs(time) > Number.MAX_SAFE_INTEGER)
      this.refuse(`the time ${quote(text)} is more than 104 days from the first`, 'Give times in seconds.');
    return time;
  }

  field(name: string): string {
    return this.cell(this.column(name) ?? this.refuse(`the trace has no column ${name}`));
  }

  instance(scope: string | undefined, field: string | undefined): string {
    if (scope === 'global') return '';
    const usual = scope === 'cpu' ? 'cpu' : scope === 'task' ? 'pid' : 'instance';
    const column = this.column(field ?? 'instance') ?? (field === undefined ? this.column(usual) : undefined);
    if (column === undefined) return scope === undefined && field === undefined ? '' : this.field(field ?? 'instance');
    return this.cell(column) || this.refuse(`this row has no ${this.header[column]}`);
  }

  refuse(message: string, fix?: string): never {
    return this.#tally.refuse(this.line, message, fix);
  }
}

interface Header {
  cells: string[];
  delimiter: string;
  line: number;
  /** How many of the model's columns it names. */
  score: number;
}

/** Reads a CSV trace line by line. */
export class CsvReader {
  readonly #tally: Tally;
  readonly #replayer: Replayer;
  readonly #wanted: Set<string>;
  /** The first line with anything in it, which is blamed if no header is found. */
  #first: Header | undefined;
  #table: { header: Header; row: Row; take(): void } | undefined;
  /** A row whose quote goes on in the next line. */
  #open: { text: string; line: number } | undefined;

  constructor(tally: Tally, replayer: Replayer) {
    this.#tally = tally;
    this.#replayer = replayer;
    this.#wanted = new Set(replayer.columns.map(loosely));
  }

  #seekHeader(text: string, line: number): void {
    const readings = DELIMITERS.map((delimiter): Header => {
      const cells = splitCells(text, delimiter) ?? [];
      return { cells, delimiter, line, score: cells.filter((cell) => this.#wanted.has(loosely(cell))).length };
    });
    const best = readings.reduce((a, b) => (b.score > a.score ? b : a));
    // A comment may mention a column. It is the header only if it names nothing else.
    const isHeader = best.score > 0 && (text[0] !== '#' || best.score === best.cells.length);
    if (text.trim() !== '' && text[0] !== '#') this.#first ??= best;
    if (isHeader) this.#begin(best);
    else if (line > MOST_PREAMBLE && this.#first) this.#refuseHeader(this.#first);
  }

  #begin(header: Header): void {
    const row = new Row(this.#tally, header.cells, header.line, header.delimiter, this.#replayer.columns);
    this.#table = { header, row, take: this.#replayer.rows(row) };
  }

  #refuseHeader(first: Header): never {
    this.#begin(first);
    return this.#tally.refuse(first.line, 'this is neither ftrace text nor the header of a CSV trace');
  }

  read(part: string, partLine: number): void {
    if (!this.#table) {
      this.#seekHeader(part, partLine);
      return;
    }
    const { header, row, take } = this.#table;
    const text = this.#open ? `${this.#open.text}\n${part}` : part;
    const line = this.#open?.line ?? partLine;
    const isComment = text[0] === '#' && (text[1] === ' ' || !text.includes(header.delimiter));
    if (isComment || text === '\x1a') return;
    const cells = splitCells(text, header.delimiter);
    this.#open = cells ? undefined : { text, line };
    if (!cells) limit('characters in a line', text.length, this.#tally.at(line));
    if (!cells?.some(Boolean)) return;
    const width = header.cells.length;
    // Some programs leave out the empty cells at a row's end. A row that lacks its event was cut off.
    const misfits = cells.length > width ? cells.slice(width).some(Boolean) : cells.length <= (row.eventColumn ?? -1);
    if (misfits) this.#tally.refuse(line, `this row has ${counted(cells.length, 'cell')}, and the header has ${width}`);
    row.load(cells, line);
    take();
  }

  end(): void {
    if (this.#open) this.#tally.refuse(this.#open.line, 'a quote in this row is never closed');
    if (!this.#table && this.#first) this.#refuseHeader(this.#first);
  }
}
