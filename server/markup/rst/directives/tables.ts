import type { Options, parse } from 'csv-parse/sync';
import { once } from '../../../model/once.js';
import { pixels } from '../../images.js';
import { require } from '../../libraries.js';
import { addClass, type Element, element, isElement, type Piece } from '../../tree.js';
import { dedent, joinLines, toLine } from '../lines.js';
import { report } from '../state.js';
import { type Cell, isTooSparse, makeTable, TOO_SPARSE } from '../tables/table.js';
import {
  alignClass,
  badOption,
  type Call,
  type Directive,
  inlineArgument,
  numberOption,
  optionLine,
} from './directive.js';

const OPTIONS = ['align', 'width', 'widths'];
const DATA_OPTIONS = [...OPTIONS, 'header-rows', 'stub-columns'];

function columnGroup(call: Call): Piece[] {
  const written = call.options.get('widths');
  if (written === undefined || written === 'auto' || written === 'grid') return [];
  const widths = written.split(/[\s,]+/).map(Number);
  if (!widths.every((width) => width > 0)) return badOption(call, 'widths', 'a list of numbers') ?? [];
  const total = widths.reduce((sum, width) => sum + width, 0);
  const columns = widths.map((width) => element('col', [], { width: `${Math.round((100 * width) / total)}%` }));
  return [element('colgroup', columns)];
}

function decorate(table: Element, caption: Piece[], call: Call): Piece[] {
  table.children.unshift(...(caption.length > 0 ? [element('caption', caption)] : []), ...columnGroup(call));
  table.attributes.width = pixels(call.options.get('width'));
  addClass(table, alignClass(call));
  return [table];
}

function dataTable(rows: Cell[][], extraHeaderRows: number, caption: Piece[], call: Call): Piece[] {
  const headerRows = extraHeaderRows + (numberOption(call, 'header-rows') ?? 0);
  return decorate(makeTable(rows, headerRows, numberOption(call, 'stub-columns')), caption, call);
}

/** A table directive whose content turns out to be something else: the title and the content are shown as they are. */
function notATable(caption: Piece[], blocks: Piece[], wanted: string, { name, line, state }: Call): Piece[] {
  report(state, line, `The directive "${name}" must hold ${wanted}.`);
  return caption.length > 0 ? [element('p', caption), ...blocks] : blocks;
}

const onlyChild = (pieces: Piece[], tag: string): Element | undefined =>
  pieces.length === 1 && isElement(pieces[0], tag) ? pieces[0] : undefined;

const itemsOf = (pieces: Piece[]): Piece[][] | undefined =>
  onlyChild(pieces, 'ul')?.children.map((item) => (isElement(item) ? item.children : []));

function listTable(call: Call): Piece[] {
  const caption = inlineArgument(call);
  const blocks = call.state.blocks(call.content);
  const rows = itemsOf(blocks)?.map(itemsOf);
  if (!rows?.every((row) => row !== undefined)) {
    return notATable(caption, blocks, 'one bullet list, with a bullet list in each item', call);
  }
  const uneven = rows.findIndex((row) => row.length !== rows[0]?.length);
  if (uneven >= 0) {
    const counts = `${rows[uneven]?.length} cells, but the first has ${rows[0]?.length}`;
    report(call.state, call.line, `Row ${uneven + 1} of this table has ${counts}.`);
  }
  const cells = rows.map((row) => row.map((children) => ({ children })));
  return dataTable(cells, 0, caption, call);
}

const csv = once((): { parse: typeof parse } => require('csv-parse/sync'));

const NAMED_CHARACTERS = new Map(Object.entries({ tab: '\t', space: ' ' }));

function csvOptions({ options }: Call): Options {
  const delimiter = options.get('delim') || ',';
  const quote = options.get('quote') || '"';
  return {
    delimiter: NAMED_CHARACTERS.get(delimiter) ?? delimiter,
    quote,
    escape: options.get('escape') || quote,
    ltrim: !options.has('keepspace'),
    record_delimiter: '\n',
    relax_quotes: true,
    relax_column_count: true,
  };
}

/** The records of a CSV text, each cell with the line that it starts on. */
function readRecords(text: string, firstLine: number, options: Options): { value: string; line: number }[][] {
  let line = firstLine - 1;
  const records = csv()
    .parse(text, options)
    .map((record: string[]) => {
      line++;
      return record.map((value) => {
        const cell = { value, line };
        line += value.split('\n').length - 1;
        return cell;
      });
    });
  return records.filter((record) => record.length > 1 || record[0]?.value);
}

function csvTable(call: Call): Piece[] | string {
  const { content, line, state } = call;
  let header: ReturnType<typeof readRecords>;
  let records: typeof header;
  try {
    const options = csvOptions(call);
    const headerText = call.options.get('header') ?? '';
    const delimiter = headerText.includes(String(options.delimiter)) ? options.delimiter : ',';
    header = readRecords(headerText, optionLine(call, 'header'), { ...options, delimiter });
    records = [...header, ...readRecords(joinLines(content), content[0]?.number ?? 0, options)];
  } catch (cause) {
    return `This CSV table is malformed. ${cause instanceof Error ? cause.message : ''}`;
  }
  const width = records.reduce((most, record) => Math.max(most, record.length), 0);
  if (isTooSparse(width * records.length, content)) return TOO_SPARSE;
  const caption = inlineArgument(call);
  const rows = records.map((record) =>
    Array.from({ length: width }, (_, column) => {
      const cell = record[column] ?? { value: '', line };
      const lines = cell.value.split('\n').map((text, index) => toLine(text, cell.line + index));
      return { children: state.blocks(dedent(lines)) };
    }),
  );
  return dataTable(rows, header.length, caption, call);
}

export const TABLE_DIRECTIVES: Record<string, Directive> = {
  table: {
    argument: 'optional',
    content: 'required',
    options: OPTIONS,
    run(call) {
      const caption = inlineArgument(call);
      const blocks = call.state.blocks(call.content);
      const table = onlyChild(blocks, 'table');
      return table ? decorate(table, caption, call) : notATable(caption, blocks, 'one table', call);
    },
  },
  'list-table': { argument: 'optional', content: 'required', options: DATA_OPTIONS, run: listTable },
  'csv-table': {
    argument: 'optional',
    content: 'required',
    options: [...DATA_OPTIONS, 'header', 'delim', 'quote', 'escape', 'keepspace'],
    run: csvTable,
  },
};
