import { describe, expect, it } from 'vitest';
import { visibleFields } from '../../server/graph/nodes.js';
import { flattenEntries } from '../../server/model/document.js';
import { readDocument } from '../../server/sdoc/index.js';
import {
  element,
  faults,
  grammar,
  modelOf,
  nodeOf,
  open,
  requirement,
  SAVED_AS,
  sdoc,
  valuesOf,
} from '../support/projects.js';
import { FULL, MARKDOWN, OLD } from '../support/samples.js';

describe("today's syntax", () => {
  it('gives every part of a document', async () => {
    const project = await open({ 'a.sdoc': FULL });
    expect(faults(project)).toEqual([]);
    expect(project.graph.documents[0]).toMatchObject({
      uid: 'DOC-1',
      version: '2',
      classification: 'Internal',
      prefix: 'P-',
      root: true,
      viewStyle: 'Table',
    });
    const first = nodeOf(project, 'P-1');
    expect(first.fields.map(({ value }) => value)).toEqual([
      'P-1',
      'C(D)',
      'Test, Review',
      'one, two',
      'First',
      'It shall start.\n\n- at once\n',
      'One.',
      'Two.',
    ]);
    expect(first.container.uid).toBe('F-1');
    expect(visibleFields(first).map(({ name }) => name)).toEqual(['UID', 'STATEMENT']);
    expect(first.children).toMatchObject([{ roleUp: 'Refines', roleDown: 'Refined' }]);
    expect(nodeOf(project, 'P-2').relations[1]).toMatchObject({ type: 'File', value: 'src/a.c', lines: [1, 2] });
    expect(project.graph.targets.get('END')).toMatchObject({ anchor: 'END', title: 'The end' });
  });

  it.each([
    ['a.sdoc', FULL],
    ['a.md', MARKDOWN],
    ['a.sdoc', OLD['old.sdoc']],
  ])('keeps the span of each value in %s', (path, text) => {
    const nodes = flattenEntries(readDocument(path, text).value.entries).filter(({ kind }) => kind === 'node');
    const parts = nodes.flatMap(({ fields, relations }) => [...fields, ...relations]);
    expect(parts.length).toBeGreaterThan(8);
    for (const {
      value,
      valueSpan: { start, end, line, column },
    } of parts) {
      expect(text.slice(start, end)).toBe(value);
      const before = text.slice(0, start).split('\n');
      expect([line, column]).toEqual([before.length, before.at(-1).length + 1]);
    }
  });

  it('takes tags and field lines inside a text for text', async () => {
    const text = '[REQUIREMENT]\nUID: X\n  <<<\n[[/SECTION]]\n=======\n';
    const project = await open({ 'a.sdoc': sdoc('OPTIONS:\n  MARKUP: Text', `[TEXT]\nSTATEMENT: >>>\n${text}<<<`) });
    expect([faults(project), project.graph.nodes.map(valuesOf)]).toEqual([[], [{ STATEMENT: text }]]);
  });
});

describe('files as people save them', () => {
  const clean = { 'my docs/é.sdoc': FULL, 'b.md': MARKDOWN, ...OLD };
  const saved = (save) => Object.fromEntries(Object.entries(clean).map(([path, text]) => [path, save(text, path)]));
  const padded = (text) => text.replaceAll('\n', ' \t\n');

  it.each([
    ...Object.entries(SAVED_AS),
    ['with trailing spaces', padded],
    ['with A,B', (text) => text.replace('HOW: Test, Review', 'HOW: Test,Review').replace('one, two', 'one ,two')],
  ])('gives the same model %s', async (_, save) => {
    const project = await open(saved(save));
    expect(faults(project)).toEqual([]);
    expect(modelOf(project)).toEqual(modelOf(await open(clean)));
  });

  it('reads Windows-1252, with a warning', async () => {
    const bytes = Buffer.from(FULL.replace('’', '\x92').replace('–', '\x96'), 'latin1');
    const project = await open({ 'a.sdoc': bytes });
    expect(project.diagnostics.filter(({ severity }) => severity !== 'info')).toMatchObject([
      { severity: 'warning', code: 'encoding' },
    ]);
    expect(modelOf(project)).toEqual(modelOf(await open({ 'a.sdoc': FULL })));
  });

  it('warns of missing and extra empty lines, and reads the same', async () => {
    const project = await open({
      'a.sdoc': `\n${FULL.replace('\n\n[[FEATURE]]', '\n[[FEATURE]]').replace('\n[[SECTION]]', '\n\n[[SECTION]]').replace('TITLE: First', '\nTITLE: First')}`,
    });
    expect(project.diagnostics.filter(({ code }) => code === 'empty-lines').map(({ severity }) => severity)).toEqual(
      Array(4).fill('warning'),
    );
    expect(modelOf(project)).toEqual(modelOf(await open({ 'a.sdoc': FULL })));
  });

  it("keeps a title's trailing space in a file that isn't padded, and never an ID's", () => {
    const title = (text) => readDocument('a.sdoc', text).value.header.map(({ value }) => value);
    expect(title('[DOCUMENT]\nTITLE: A \nUID: B\n')).toEqual(['A ', 'B']);
    expect(title('[DOCUMENT]\nTITLE: A \nUID: B \n')).toEqual(['A', 'B']);
  });
});

describe('a fault', () => {
  const typed = grammar(
    element(
      'REQUIREMENT',
      ['UID', 'ASIL:SingleChoice(A, B)', 'HOW:MultipleChoice(Test, Review)', 'TAGS:Tag', 'TITLE', 'STATEMENT!'],
      ['Parent'],
    ),
  );

  it.each([
    ['[REQUIREMENT]\nUID: A\nstray words\nand more\nTITLE: T', '6 syntax', 'expected a field'],
    ['[REQUIREMENT]\nSTATEMENT: >>>\nnever closed', '5 syntax', 'never closed'],
    ['[REQUIREMENT]\nSTATEMENT: >>> on this line', '5 syntax', 'next line'],
    ['[REQUIREMENT]\nUID:A', '5 syntax', 'no space'],
    ['[REQUIREMENT]\nUID: A\n  TITLE: T', '6 syntax', 'Remove the spaces'],
    ['[REQUIREMENT]\nTITLE:  ', '5 empty-field', 'TITLE is empty'],
    ['[REQUIREMENT]\nSTATEMENT: >>>\n \n<<<', '5 empty-field', 'STATEMENT is empty'],
    ['[REQUIREMENT]\nSTATMENT: x', '5 unknown-field', 'Did you mean STATEMENT?'],
    ['[REQUIRMENT]\nUID: A', '4 unknown-type', 'Did you mean REQUIREMENT?'],
    ['[REQUIREMENT]\nTITLE: T\nUID: A', '6 field-order', 'UID must come before TITLE'],
    ['[REQUIREMENT]\nUID: A\nUID: B', '6 repeated-field', 'UID twice'],
    ['[[SECTION]]\nTITLE: S', '4 syntax', '[[/SECTION]]'],
    ['[[/SECTION]]', '4 syntax', 'closes nothing'],
    ['[[SECTION]\nTITLE: S\n\n[[/SECTION]]', '4 syntax', 'brackets'],
    ['[[SECTION]]\nTITLE: S\n\n[/SECTION]', '7 syntax', "doesn't match"],
    ['[[SECTION]]\nUID: S\n\n[[/SECTION]]', '4 missing-field', 'no TITLE'],
    ['[[REQUIREMENT]]\nUID: A\n\n[[/REQUIREMENT]]', '4 composite', 'not composite'],
    ['[REQUIREMENT]\nUID: A\nRELATIONS:\n- TYPE: Parnet\n  VALUE: LAST', '7 bad-value', 'Did you mean Parent?'],
    ['[REQUIREMENT]\nUID: A\nRELATIONS:\n- TYPE: Parent', '7 syntax', 'points to'],
    ['[REQUIREMENT]\nUID: A\nRELATIONS:\n- TYPE: Parent\n  VALUE: LAST\n  VALUE: B', '9 repeated-field', 'VALUE twice'],
    ['[REQUIREMENT]\nUID: A\nRELATIONS:\n- TYPE: Child\n  VALUE: LAST', '7 unknown-relation', 'Child'],
    [
      '[REQUIREMENT]\nUID: A\nRELATIONS:\n- TYPE: Parent\n  VALUE: LAST\n  ROLE: Tests',
      '7 unknown-relation',
      'role Tests',
    ],
    ['[REQUIREMENT]\nUID: A\nRELATIONS:\n- TYPE: File\n  VALUE: a.c\n  LINE_RANGE: 9, 2', '9 bad-value', 'no range'],
    ['[REQUIREMENT]\nUID: A\nRELATIONS:', '6 empty-field', 'empty'],
    ['[REQUIREMENT]\nUID: A\nRELATIONS:\n- TYPE: Parent\n  VALUE: LAST1', '8 missing-target', 'Did you mean LAST?'],
    ['[TEXT]\nSTATEMENT: >>>\nOne.\n\nSee [LINK: LATS].\n<<<', '8 missing-target', 'Did you mean LAST?'],
    ['[DOCUMENT]\nTITLE: Second', '4 syntax', 'out of place'],
    ['[REQUIREMENT]\n<<<<<<< HEAD\nSTATUS: A\n=======\nSTATUS: B\n>>>>>>> topic', '5 merge-conflict', 'through line 9'],
    [
      '[TEXT]\nSTATEMENT: >>>\n<<<<<<< HEAD\nA\n\n=======\n\nB\n>>>>>>> topic\n<<<',
      '6 merge-conflict',
      'merge conflict',
    ],
    [`${typed}\n\n[REQUIREMENT]\nASIL: C\nSTATEMENT: x`, '30 bad-value', 'ASIL can\'t be "C"'],
    [`${typed}\n\n[REQUIREMENT]\nASIL: A, B\nSTATEMENT: x`, '30 bad-value', 'ASIL can\'t be "A, B"'],
    [`${typed}\n\n[REQUIREMENT]\nHOW: Test, Reveiw\nSTATEMENT: x`, '30 bad-value', 'Did you mean Review?'],
    [`${typed}\n\n[REQUIREMENT]\nTAGS: a; b\nSTATEMENT: x`, '30 bad-value', 'commas'],
    [`${typed}\n\n[REQUIREMENT]\nASIL: >>>\nA\n<<<\nSTATEMENT: x`, '30 bad-value', 'one line'],
    [`${typed}\n\n[REQUIREMENT]\nASIL: TBD`, '29 missing-field', 'no STATEMENT'],
    [typed.replace('Tag', 'Tags'), '18 bad-value', 'Did you mean Tag?'],
    [typed.replace('(A, B)', '()'), '12 bad-grammar', 'no choices'],
    [typed.replace('TITLE: HOW', 'TITLE: ASIL'), '14 bad-grammar', 'ASIL twice'],
    [`${typed}\n    REVERSE_ROLE: Up`, '28 bad-grammar', 'needs a role'],
    ['[GRAMMAR]\nIMPORT_FROM_FILE: none.sgra\n\n[OTHER]\nANY: x', '5 bad-import', "none.sgra doesn't exist"],
    ['[GRAMMAR]\nIMPORT_FROM_FILE: @elsia', '5 bad-import', 'Did you mean @elisa?'],
  ])('in %j is the only one, and hides no later node', async (block, expected, words) => {
    const project = await open({
      'a.sdoc': sdoc('', block, '[REQUIREMENT]\nUID: LAST\nSTATEMENT: >>>\nStill here.\n<<<'),
    });
    const errors = project.diagnostics.filter(({ severity }) => severity === 'error');
    expect(errors.map(({ line, code }) => `${line} ${code}`)).toEqual([expected]);
    expect(`${errors[0].message} ${errors[0].fix}`).toContain(words);
    expect(valuesOf(nodeOf(project, 'LAST')).STATEMENT).toBe('Still here.\n');
  });

  it.each([
    ['', '1 syntax'],
    ['TITLE: Doc\n', '1 syntax'],
    ['# notes\n[DOCUMENT]\nTITLE: Doc\n', '1 syntax'],
    ['[DOCUMENT]\nUID: A\n', '1 missing-field'],
    ['[DOCUMENT]\nTITEL: A\n', '2 unknown-field'],
    [sdoc('OPTIONS:\n  MARKUP: rst'), '4 bad-value'],
    [sdoc('OPTIONS:\n  DEFAULT_VIEW: X'), '4 bad-view'],
    [sdoc('OPTIONS:\n  AUTO_LEVELS: Off', '[[SECTION]]\nTITLE: S', '[[/SECTION]]'), '6 missing-field'],
    [sdoc('OPTIONS:\n  ENABLE_MID: True', typed), '4 bad-grammar'],
    [sdoc('METADATA:\n  Owner: [LINK: NONE]'), '4 missing-target'],
  ])('in the header %j is located', async (text, expected) => {
    const { diagnostics } = await open({ 'a.sdoc': text, 'b.sdoc': sdoc('', requirement('B')) });
    expect(
      diagnostics.filter(({ severity }) => severity === 'error').map(({ line, code }) => `${line} ${code}`),
    ).toEqual([expected]);
  });

  it('in markup is a warning on its own line', async () => {
    const project = await open({
      'a.sdoc': sdoc('', '[TEXT]\nSTATEMENT: >>>\nFine.\n\nNot *fine.\n\n.. image:: none.png\n\nSee :eq:`none`.\n<<<'),
    });
    expect(faults(project)).toEqual(['a.sdoc:8 markup', 'a.sdoc:10 missing-image', 'a.sdoc:12 markup']);
    expect(project.diagnostics.map(({ severity }) => severity)).not.toContain('error');
  });

  it('of nesting too deep is refused', async () => {
    const project = await open({ 'a.sdoc': sdoc('', ...Array(5000).fill('[[SECTION]]\nTITLE: S')) });
    expect(faults(project)).toEqual(['a.sdoc:604 limit']);
  });
});

describe('the 2023 syntax', () => {
  it('gives every node and relation', async () => {
    const project = await open(OLD);
    expect(faults(project)).toEqual([]);
    expect(project.graph.nodes.map(({ type, number, at }) => `${type} ${number} ${at.path}`)).toEqual([
      'TEXT  old.sdoc',
      'SECTION 1 old.sdoc',
      'COMPOSITE_REQUIREMENT 1.1 old.sdoc',
      'REQUIREMENT 1.1.1 old.sdoc',
      'SECTION 1.2 parts/one.ssec',
      'REQUIREMENT 1.2.1 parts/two.ssec',
      'REQUIREMENT  typed.sdoc',
    ]);
    expect(project.graph.links.map(({ child, parent }) => `${child.uid}>${parent.uid}`)).toEqual([
      'O-2>O-1',
      'O-3>O-2',
      'T-1>O-3',
    ]);
    expect(project.graph.documents[0]).toMatchObject({ prefix: 'O-', viewStyle: 'Zebra' });
    expect(valuesOf(project.graph.nodes[0])).toEqual({ STATEMENT: 'About *this*.\n' });
  });

  it('takes MIDs and relations that its grammar never had to declare', async () => {
    const nodes = [
      '[FREETEXT]\nOld.\n[/FREETEXT]',
      '[REQUIREMENT]\nMID: m1\nUID: A',
      '[REQUIREMENT]\nUID: B\nRELATIONS:\n- TYPE: Parent\n  VALUE: A',
    ];
    const project = await open({
      'a.sdoc': sdoc('OPTIONS:\n  ENABLE_MID: True', grammar(element('REQUIREMENT', ['UID'])), ...nodes),
    });
    expect([faults(project), nodeOf(project, 'm1').children.length]).toEqual([[], 1]);
  });
});
