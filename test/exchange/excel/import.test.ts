import { utils, write } from '@e965/xlsx';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { plainText } from '../../../server/exchange/import/text.js';
import { AWKWARD, imported, refusal } from '../../support/exchange.js';
import { folder } from '../../support/folders.js';
import { faults, modelOf, nodeOf, requirement, SAVED_AS, sdoc, valuesOf } from '../../support/projects.js';

/** Each sheet is its rows, or those with the ranges that are merged. */
function workbook(sheets, bookType = 'xlsx') {
  const book = utils.book_new();
  for (const [name, given] of Object.entries(sheets)) {
    const { rows = given, merges = [] } = given;
    utils.book_append_sheet(book, { ...utils.aoa_to_sheet(rows), '!merges': merges.map(utils.decode_range) }, name);
  }
  return write(book, { type: 'buffer', bookType });
}

const parentsOf = (project, id) =>
  nodeOf(project, id).parents.map(({ parent, roleUp }) => [parent.uid, roleUp].join(' ').trim());

describe('a workbook', () => {
  it('gives each field once, and invents none', async () => {
    const { project } = await imported(
      'a.xlsx',
      workbook({
        S: [
          ['UID', 'OWNER', 'STATUS', 'STATEMENT'],
          ['A', 'QA', 'Draft', 'Run.'],
        ],
      }),
    );
    const node = nodeOf(project, 'A');
    expect(node.element.fields.map(({ name }) => name)).toEqual(['UID', 'OWNER', 'STATUS', 'STATEMENT']);
    expect(valuesOf(node)).toEqual({ UID: 'A', OWNER: 'QA', STATUS: 'Draft', STATEMENT: 'Run.\n' });
  });

  it.each(['xlsx', 'xls'])('gives numbers, formulas, booleans and dates as their values, from %s', async (type) => {
    const cells = [
      [{ t: 'n', v: 7, z: '"R-"000' }, 'R-007'],
      [3.1, '3.1'],
      [{ t: 'n', v: 0.1 + 0.2, f: '0.1+0.2' }, '0.3'],
      [{ t: 'n', v: 1234.567, z: '#,##0.0' }, '1234.567'],
      [{ t: 'n', v: 0.07, z: '0%' }, '7%'],
      [false, 'FALSE'],
      [{ t: 'n', v: 45382, z: 'd/m/yy' }, '2024-03-31'],
      [{ t: 'n', v: 45382.5, z: 'm/d/yy h:mm' }, '2024-03-31T12:00:00'],
      ['Größe', 'Größe'],
    ];
    const rows = [['ID', ...'BCDEFGHI'], cells.map(([cell]) => cell)];
    const { project } = await imported(`a.${type}`, workbook({ S: rows }, type));
    expect(Object.values(valuesOf(project.graph.nodes[0]))).toEqual(cells.map(([, text]) => text));
  });

  it('is read as people make it', async () => {
    const rows = [
      ['Pump requirements'],
      ['Status', 'Draft'],
      [],
      [' req. id ', 'Name', 'REQUIREMENT TEXT', 'Owner', 'Derived from'],
      ['Starting'],
      ['P-1', 'Start', 'It shall start', 'QA', 'SYS-1; SYS 2'],
      [null, null, 'at once.'],
      [],
      ['P-2', 'Stop', 'It shall stop.', null, 'P-1 (Refines), SYS-1\nSYS-9'],
    ];
    const book = workbook({
      Cover: [['Made for the review']],
      Pump: { rows, merges: ['A1:E1', 'A5:E5', 'A6:A7', 'D6:D9'] },
      System: [
        ['Key', 'Description'],
        ['SYS-1', 'It shall pump.'],
      ],
    });
    const { project, notes } = await imported(
      'a.xlsx',
      book,
      {},
      folder({ 'old.sdoc': sdoc('', requirement('SYS 2')) }),
    );
    expect([faults(project), project.graph.documents.map(({ title }) => title)]).toEqual([
      [],
      ['Pump requirements', 'System', 'Doc'],
    ]);
    const [remark, { title, nodes }] = project.graph.documents[0].nodes;
    expect([valuesOf(remark), title]).toEqual([{ STATEMENT: 'Status Draft\n' }, 'Starting']);
    expect(nodes.map(valuesOf)).toEqual([
      { UID: 'P-1', OWNER: 'QA', TITLE: 'Start', STATEMENT: 'It shall start\nat once.\n' },
      { UID: 'P-2', OWNER: 'QA', TITLE: 'Stop', STATEMENT: 'It shall stop.\n', OTHER_LINKS: 'Parent: SYS-9' },
    ]);
    expect([parentsOf(project, 'P-1'), parentsOf(project, 'P-2')]).toEqual([
      ['SYS-1', 'SYS 2'],
      ['P-1 Refines', 'SYS-1'],
    ]);
    expect(notes.map(({ path, line, column, code }) => `${path}:${line}:${column} ${code}`)).toEqual([
      'a.xlsx[Cover]:1:1 import-left-out',
      'a.xlsx[Pump]:9:5 import-link',
    ]);
  });

  it('keeps a repeated ID, a repeated header and a column with none', async () => {
    const { project, codes } = await imported(
      'a.xlsx',
      workbook({
        S: [
          ['ID', 'Text', 'Text'],
          ['A', 'One', 'Eins', 'x'],
          ['A', 'Two'],
        ],
      }),
    );
    expect(project.graph.nodes.map(valuesOf)).toEqual([
      { UID: 'A', TEXT: 'Eins', COLUMN_D: 'x', STATEMENT: 'One\n' },
      { UID: 'A-2', STATEMENT: 'Two\n' },
    ]);
    expect(codes).toEqual(['import-renamed', 'import-renamed']);
  });

  it.each([...AWKWARD.filter((text) => !text.includes('_x')), 'bell \x07'])('keeps the text %j', async (text) => {
    const { project } = await imported(
      'a.xlsx',
      workbook({
        S: [
          ['Text', 'Other'],
          [text, text],
        ],
      }),
    );
    expect([faults(project), project.graph.nodes[0].fields.map(plainText)]).toEqual([[], [text, text]]);
  });

  it.each([
    ['a.xlsx', () => 'ID,Text\nA,b\n', /is no workbook/],
    ['a.xlsx', () => workbook({ S: [['ID']] }).subarray(0, 2000), /cut off/],
    ['a.xls', () => workbook({ S: [['ID']] }, 'xls').subarray(0, 2000), /cut off/],
    ['a.xlsx', () => workbook({ S: [] }), /holds no table/],
    ['a.csv', () => 'ID,Text\nA,"one\nline"\nB,"cut', /a.csv:4 a quote in this row is never closed/],
    ['a.pdf', () => '%PDF', /neither ReqIF nor a spreadsheet/],
  ])('refuses a bad %s (%#)', async (name, make, message) => {
    expect(await refusal(imported(name, make()))).toMatch(message);
  });
});

describe('CSV', () => {
  const CLEAN = 'ID,Text,Parent\nA,"Größe, 5 € and ""more""\nbelow",\nB,Run.,A\n';

  it('reads the same however it was saved', async () => {
    const delimited = (sign) => CLEAN.replace(/,(?! )/g, sign);
    const forms = [
      ...Object.values(SAVED_AS).map((save) => save(CLEAN)),
      ...[';', '\t', '|', ', '].map(delimited),
      `sep=;\n${delimited(';')}`,
      `,,\n\n${CLEAN.replace('\nB', '\n,,\nID,Text,Parent\nB')}\n\n`,
      iconv.encode(CLEAN, 'windows-1252'),
    ];
    const { project } = await imported('a.csv', CLEAN);
    expect([valuesOf(nodeOf(project, 'A')).STATEMENT, parentsOf(project, 'B')]).toEqual([
      'Größe, 5 € and "more"\nbelow\n',
      ['A'],
    ]);
    for (const form of forms) expect(modelOf((await imported('a.csv', form)).project)).toEqual(modelOf(project));
  });

  it('warns of a code page that it has to guess, and takes one that is given', async () => {
    const bytes = iconv.encode('ID;Text\nA;Насос\n', 'windows-1251');
    expect((await imported('a.csv', bytes)).codes).toEqual(['encoding']);
    expect(
      valuesOf(nodeOf((await imported('a.csv', bytes, { encoding: 'windows-1251' })).project, 'A')).STATEMENT,
    ).toBe('Насос\n');
  });

  it('leaves out a row of totals, and warns of one with no ID or text', async () => {
    const { project, codes } = await imported('a.csv', '```csv\nID,Text,Mass\n,,kg\nA,Run.,2\nTotal,,2\n```\n');
    expect([project.graph.nodes.map(({ uid }) => uid), codes]).toEqual([
      [undefined, 'A'],
      ['import-row', 'import-left-out'],
    ]);
  });

  it('leaves the commas in a single column alone', async () => {
    const { project } = await imported('a.csv', 'Requirement\nStart, then run.\nStop, then rest.\n');
    expect(project.graph.nodes.map(valuesOf)).toEqual([
      { STATEMENT: 'Start, then run.\n' },
      { STATEMENT: 'Stop, then rest.\n' },
    ]);
  });
});
