import { describe, expect, it } from 'vitest';
import {
  acceptAll,
  blankDraft,
  deleteNode,
  draftOf,
  duplicateNode,
  insertNode,
  moveNode,
  referencesTo,
  renameId,
  updateChanges,
  updateNode,
} from '../../server/edit/index.js';
import { changeFile, exampleFolder, folder, readText } from '../support/folders.js';
import { faults, nodeOf, open, openFolder, requirement, sdoc, section, valuesOf } from '../support/projects.js';
import { FAN, FAN_C, FULL, MARKDOWN, OLD } from '../support/samples.js';
import { edited, snapshot } from './support.js';

const FILES = { 'a.sdoc': FULL, 'b.md': MARKDOWN, ...OLD };

/** A draft with these fields in place of its own, and perhaps other relations. */
const withFields = (draft, values, relations = (same) => same) => ({
  fields: [
    ...draft.fields.filter(({ name }) => !(name in values)),
    ...Object.entries(values).flatMap(([name, value]) => [value].flat().map((each) => ({ name, value: each }))),
  ],
  relations: relations(draft.relations),
});

const update = (id, values, relations) => (edit) =>
  updateNode(edit, nodeOf(edit.project, id), withFields(draftOf(nodeOf(edit.project, id)), values, relations));
const placeAt = ({ project }, id, position) => ({ ...project.graph.targets.get(id), position });

/** Makes a change, and checks that exactly these replacements were made in the files. */
async function expectDiff(files, change, ...replacements) {
  const root = folder(files);
  const expected = folder(files);
  await edited(root, change);
  for (const [path, from, to] of replacements) changeFile(expected, path, from, to);
  const texts = (place) =>
    Object.fromEntries(Object.entries(snapshot(place)).map(([path, bytes]) => [path, String(bytes)]));
  expect(texts(root)).toEqual(texts(expected));
}

async function expectRefusal(files, change, problem) {
  const root = folder(files);
  const before = snapshot(root);
  await expect(edited(root, change)).rejects.toMatchObject({
    problems: [{ ...problem, message: expect.stringContaining(problem.message) }],
  });
  expect(snapshot(root)).toEqual(before);
}

const parent = (value) => ({ type: 'Parent', value });

describe('editing a node', () => {
  it('changes nothing if the draft is as it was, even as a browser sends it', async () => {
    const project = await open({ ...FILES, ...FAN });
    for (const node of project.graph.nodes) {
      const { fields, relations } = draftOf(node);
      const sent = fields.map(({ name, value }) => ({ name, value: `${value.replaceAll('\n', '\r\n')}\r\n` }));
      expect(updateChanges(project, node, { fields: [...sent, { name: 'TAGS', value: '' }], relations })).toEqual([]);
    }
  });

  it.each([
    ['a word', update('P-1', { STATEMENT: 'It shall begin.\n\n- at once' }), ['a.sdoc', 'shall start', 'shall begin']],
    [
      'a choice and a list',
      update('P-1', { ASIL: 'A', TAGS: 'x,y' }),
      ['a.sdoc', 'ASIL: C(D)', 'ASIL: A'],
      ['a.sdoc', 'one, two', 'x, y'],
    ],
    [
      'one line into two',
      update('P-2', { STATEMENT: 'It shall\nstop.' }),
      ['a.sdoc', 'It shall stop.', '>>>\nIt shall\nstop.\n<<<'],
    ],
    [
      'new fields',
      update('P-2', { COMMENT: 'New.', TITLE: 'T' }),
      ['a.sdoc', 'STATEMENT: It shall stop.\n', 'TITLE: T\nSTATEMENT: It shall stop.\nCOMMENT: >>>\nNew.\n<<<\n'],
    ],
    [
      'repeated fields',
      update('P-1', { COMMENT: ['Two.', 'Three.'], HOW: '' }),
      ['a.sdoc', 'COMMENT: One.\nCOMMENT: Two.\n', 'COMMENT: Two.\nCOMMENT: >>>\nThree.\n<<<\n'],
      ['a.sdoc', 'HOW: Test, Review\n', ''],
    ],
    [
      'a first relation',
      update('P-1', {}, () => [{ type: 'File', value: 'x.c', function: 'f' }]),
      ['a.sdoc', 'Two.\n', 'Two.\nRELATIONS:\n- TYPE: File\n  VALUE: x.c\n  FUNCTION: f\n'],
    ],
    [
      'one relation of two',
      update('P-2', {}, ([, file]) => [parent('O-1'), file]),
      ['a.sdoc', 'VALUE: P-1\n  ROLE: Refines', 'VALUE: O-1'],
    ],
    ['the last relation', update('O-3', {}, () => []), ['parts/two.ssec', 'REFS:\n- TYPE: Parent\n  VALUE: O-2\n', '']],
    [
      'REFS in their place',
      update('O-1', {}, () => [parent('P-1')]),
      ['old.sdoc', 'TITLE: Whole', 'REFS:\n- TYPE: Parent\n  VALUE: P-1\nTITLE: Whole'],
    ],
    [
      'Markdown text',
      update('B-1', { RATIONALE: 'One.\n\nTwo.', TITLE: 'Halt' }),
      ['b.md', '### Stop', '### Halt'],
      ['b.md', ' People want it to.', '\n\nOne.\n\nTwo.'],
    ],
    [
      'Markdown fields',
      update('B-1', { STATUS: '', TAGS: 'a', RATIONALE: '', COMMENT: 'C.' }),
      ['b.md', '**Status**: Active', '**Tags**: a'],
      ['b.md', '**Rationale**: People want it to.', '**Comment**: C.'],
    ],
    [
      'Markdown relations',
      update('B-2', {}, ([, file]) => [file, parent('P-1')]),
      ['b.md', '- **Type**: Parent \\\n  **ID**: B-1\n', ''],
      ['b.md', 'hold\n', 'hold\n- **Type**: Parent \\\n  **ID**: P-1\n'],
    ],
    [
      'a Markdown requirement to no statement',
      update('B-2', { STATEMENT: '' }),
      ['b.md', '**UID**: B-2', '**Type**: REQUIREMENT \\\n**UID**: B-2'],
      ['b.md', '\n**Statement**: The car shall stay, as in [LINK: B-1].\n', ''],
    ],
    [
      'a UID, everywhere',
      update('P-1', { UID: 'P-7', TITLE: 'T' }),
      ['a.sdoc', 'UID: P-1', 'UID: P-7'],
      ['a.sdoc', 'VALUE: P-1', 'VALUE: P-7'],
      ['a.sdoc', 'LINK: P-1', 'LINK: P-7'],
      ['a.sdoc', 'TITLE: First', 'TITLE: T'],
    ],
  ])('changes %s and nothing else', (_, change, ...replacements) => expectDiff(FILES, change, ...replacements));

  it.each([
    [update('P-2', { UID: 'O-1' }), { field: 'UID', message: 'already in use' }],
    [update('P-2', { UID: '' }), { field: 'UID', message: 'no UID' }],
    [update('P-2', { ASIL: 'Z' }), { field: 'ASIL', message: '"Z"' }],
    [update('P-2', { TITLE: 'a\nb' }), { field: 'TITLE', message: 'one line' }],
    [update('P-2', { TITLE: 'a\u0000' }), { field: 'TITLE', message: 'U+0000' }],
    [update('P-2', { TITLE: '>>>' }), { field: 'TITLE', message: "can't be stored" }],
    [update('P-1', { STATEMENT: 'a\n<<<\nb' }), { field: 'STATEMENT', message: '"<<<" would end' }],
    [update('P-1', { STATEMENT: 'a\n\nSee [LINK: NONE].' }), { field: 'STATEMENT', message: 'NONE' }],
    [update('P-2', {}, (old) => [...old, parent('NONE')]), { relation: 2, message: 'NONE' }],
    [update('P-1', {}, () => [parent('P-2')]), { relation: 0, message: 'cycle' }],
    [update('B-2', { STATEMENT: 'a\n\n## b' }), { field: 'STATEMENT', message: 'read as a heading' }],
    [update('B-1', { STATEMENT: 'a\n\n**Comment**: b' }), { field: 'STATEMENT', message: 'read as a heading' }],
    [update('B-1', { STATEMENT: 'a\n\n\nb' }), { field: 'STATEMENT', message: 'two empty lines' }],
  ])('refuses change %# at its field', (change, problem) => expectRefusal(FILES, change, problem));

  it('reads and changes Markdown as a formatter leaves it', async () => {
    const formatted = MARKDOWN.replaceAll(' \\\n', '\\\n').replaceAll('**Relations**:\n', '**Relations**:\n\n');
    const said = ({ graph }) => graph.nodes.map(draftOf);
    expect(formatted).not.toBe(MARKDOWN);
    expect(said(await open({ ...FILES, 'b.md': formatted }))).toEqual(said(await open(FILES)));
    const change = update('B-1', { STATUS: 'Done' }, (relations) => [...relations, { type: 'Parent', value: 'O-1' }]);
    const [plain, other] = [
      await edited(folder(FILES), change),
      await edited(folder({ ...FILES, 'b.md': formatted }), change),
    ];
    expect(said(other.project)).toEqual(said(plain.project));
  });

  it('keeps empty lines in a row within Markdown code', async () => {
    const code = 'a\n\n```\nb\n\n\nc\n```';
    const { project } = await edited(folder(FILES), update('B-1', { STATEMENT: code }));
    expect(valuesOf(nodeOf(project, 'B-1')).STATEMENT.trim()).toBe(code);
  });

  it('keeps a link in angle brackets as text', () =>
    expectDiff(FILES, update('P-1', { STATEMENT: '<https://example.org>\n\n- at once' }), [
      'a.sdoc',
      'It shall start.',
      '<https://example.org>',
    ]));
});

describe('editing a requirement in a comment', () => {
  const comment = (text) => ({
    'a.c': `${text}\nvoid f(void)\n{\n}\n`,
    'p.sdoc': sdoc('', requirement('P'), requirement('Q')),
  });
  const reword = (id, from, to) => (edit) =>
    update(id, {
      STATEMENT: draftOf(nodeOf(edit.project, id))
        .fields.find(({ name }) => name === 'STATEMENT')
        .value.replace(from, to),
    })(edit);

  it('sends each field back where it came from', () =>
    expectDiff(
      FAN,
      async (edit) => {
        await reword('TMP-fan_set', 'be written;', 'be written,\n\n    at once;')(edit);
        await update('TMP-fan_off', { TITLE: 'Off', STATEMENT: 'It shall stop.\nAt once.' }, () => [parent('SYS-1')])(
          edit,
        );
      },
      ['src/fan.c', 'be written;', 'be written,\n *\n *     at once;'],
      ['src/fan.c', 'fan_off shall stop the fan.\n// SPDX-Req-Ref: TMP-fan_set', 'It shall stop.\n// At once.'],
      ['fan.sdoc', 'MID: TMP-fan_off\n', 'MID: TMP-fan_off\nTITLE: Off\nRELATIONS:\n- TYPE: Parent\n  VALUE: SYS-1\n'],
    ));

  it.each([
    [
      '/*\n * SPDX-Req-ID: A\n * SPDX-Req-Text: One.\n *\n * Two  \n * three.\n */',
      reword('A', 'three', 'four'),
      'three',
      'four',
    ],
    ['/* SPDX-Req-ID: A\n * SPDX-Req-Text: One. */', reword('A', 'One.', 'One.\nTwo.'), 'One.', 'One.\n * Two.'],
    [
      '// SPDX-Req-ID: A\n// SPDX-Req-Text: It shall\n// SPDX-Req-Text:  stop now.',
      reword('A', 'stop', 'halt'),
      'stop',
      'halt',
    ],
    [
      '// SPDX-Req-ID: A\n// SPDX-Req-Text: It shall\n// SPDX-Req-Text:  stop.',
      reword('A', 'stop.', 'stop.\nNow.'),
      ': It shall\n// SPDX-Req-Text:  stop.',
      ':_ It shall stop.\n// SPDX-Req-Text: Now.',
    ],
    [
      '// SPDX-Req-Why:\n// SPDX-Req-ID: A',
      update('A', { RATIONALE: 'W.', HOW: 'a\nb' }),
      'Why:\n// SPDX-Req-ID: A',
      'Why: W.\n// SPDX-Req-ID: A\n// SPDX-Req-How:\n// a\n// b',
    ],
    [
      '/*\n * SPDX-Req-ID: A\n * SPDX-Req-Ref: P, Q\n * SPDX-Req-Note: N.\n */',
      update('A', { COMMENT: '' }, ([, q]) => [q]),
      'P, Q\n * SPDX-Req-Note: N.',
      'Q',
    ],
    [
      '// SPDX-Req-ID: A',
      update('A', { TITLE: 'T' }, () => [parent('P')]),
      'A\n',
      'A\n// SPDX-Req-Title: T\n// SPDX-Req-Ref: P\n',
    ],
  ])('keeps the style of %j', (text, change, from, to) => expectDiff(comment(text), change, ['a.c', from, to]));

  it.each([
    ['a */ b', 'would end or nest'],
    ['a \\', 'join the next line'],
    ['a ??/', 'join the next line'],
    ['a\nSPDX-Req-End\nb', "can't be stored"],
    ['a\nSPDX-Req-ID: B', "can't be stored"],
    ['a\n@relation(SYS-1, scope=file)', "can't be stored"],
  ])('refuses the text %j', async (text, message) => {
    for (const id of ['TMP-fan_set', 'TMP-fan_off'])
      await expectRefusal({ ...FAN, 'src/fan.c': FAN_C }, update(id, { STATEMENT: text }), {
        field: 'STATEMENT',
        message,
      });
  });

  it('is renamed with its markers, and stays fresh and reviewed', async () => {
    const root = exampleFolder();
    changeFile(root, 'docs/example/src/wdt.c', '/* Rounds', '/* @relation(DRV-1, scope=function)\n * Rounds');
    await edited(root, acceptAll);
    await edited(root, renameId, 'DRV-1', 'DRV-START');
    const project = await openFolder(root);
    expect([project.diagnostics, nodeOf(project, 'DRV-START').code.length]).toEqual([[], 2]);
    expect(Object.values(snapshot(root)).join()).not.toContain('DRV-1');
    await expect(edited(root, renameId, 'DRV-START', 'A) B')).rejects.toThrow();
  });
});

describe('adding a node', () => {
  const add = (id, position, type, values) => (edit) =>
    insertNode(
      edit,
      placeAt(edit, id, position),
      type,
      withFields(blankDraft(edit.project, placeAt(edit, id, position), type), values),
    );

  it.each([
    [
      'before',
      add('P-2', 'before', 'TEXT', { STATEMENT: 'T.' }),
      'a.sdoc',
      '[REQUIREMENT]\nUID: P-2',
      '[TEXT]\nSTATEMENT: >>>\nT.\n<<<\n\n[REQUIREMENT]\nUID: P-2',
    ],
    [
      'after',
      add('F-1', 'after', 'SECTION', { TITLE: 'S' }),
      'a.sdoc',
      '[[/FEATURE]]\n',
      '[[/FEATURE]]\n\n[[SECTION]]\nTITLE: S\n\n[[/SECTION]]\n',
    ],
    [
      'inside',
      add('F-1', 'inside', 'REQUIREMENT', { ASIL: 'B' }),
      'a.sdoc',
      '[[/FEATURE]]',
      '[REQUIREMENT]\nUID: P-3\nASIL: B\n\n[[/FEATURE]]',
    ],
    [
      'in the 2023 syntax',
      add('O-1', 'before', 'SECTION', { TITLE: 'S' }),
      'old.sdoc',
      '[COMPOSITE_',
      '[SECTION]\nTITLE: S\n\n[/SECTION]\n\n[COMPOSITE_',
    ],
    [
      'as free text',
      add('O-1', 'before', 'TEXT', { STATEMENT: 'T.' }),
      'old.sdoc',
      '[COMPOSITE_',
      '[FREETEXT]\nT.\n[/FREETEXT]\n\n[COMPOSITE_',
    ],
    [
      'in a fragment',
      add('O-3', 'after', 'REQUIREMENT', { TITLE: 'T' }),
      'parts/two.ssec',
      'O-2\n',
      'O-2\n\n[REQUIREMENT]\nUID: O-P-1\nTITLE: T\n',
    ],
    [
      'in Markdown',
      add('B-1', 'after', 'REQUIREMENT', { TITLE: 'T', STATEMENT: 'S.' }),
      'b.md',
      '### Hold',
      '### T\n\n**UID**: B-3\n\n**Statement**: S.\n\n### Hold',
    ],
    ['as Markdown prose', add('B-1', 'before', 'TEXT', { STATEMENT: 'S.' }), 'b.md', '### Stop', 'S.\n\n### Stop'],
    [
      'as Markdown prose after a node',
      add('B-1', 'after', 'TEXT', { STATEMENT: 'S.' }),
      'b.md',
      '### Hold',
      '###\n\n**Type**: TEXT\n\nS.\n\n### Hold',
    ],
  ])('puts it %s', (_, change, ...replacement) => expectDiff(FILES, change, replacement));

  it.each([
    [add('P-1', 'after', 'REQUIREMENT', { UID: 'P-2' }), { field: 'UID', message: 'already in use' }],
    [add('P-1', 'after', 'SECTION', {}), { field: 'TITLE', message: 'required' }],
    [add('P-1', 'inside', 'TEXT', {}), { message: "can't hold" }],
  ])('refuses case %#', (change, problem) => expectRefusal(FILES, change, problem));

  it('copies one with new IDs, and with the relations inside it led to the copies', async () => {
    const { project } = await edited(folder(FILES), (edit) => duplicateNode(edit, nodeOf(edit.project, 'O-1')));
    expect([
      nodeOf(project, 'O-5').parents[0].parent.uid,
      valuesOf(nodeOf(project, 'O-4')).TITLE,
      faults(project),
    ]).toEqual(['O-4', 'Whole', []]);
  });
});

describe('moving a node', () => {
  const move = (id, to, position) => (edit) => moveNode(edit, nodeOf(edit.project, id), placeAt(edit, to, position));
  const odd = '[REQUIREMENT]\nUID: A\nTAGS: x,y\nSTATEMENT: >>>\n\nAs it was.  \n<<<';

  it('takes its text along as it is', () =>
    expectDiff(
      { 'a.sdoc': sdoc('', odd, section('S', requirement('B'))) },
      move('A', 'B', 'after'),
      ['a.sdoc', `${odd}\n\n`, ''],
      ['a.sdoc', '[[/', `${odd}\n\n[[/`],
    ));

  it('gives Markdown headings their new level', () =>
    expectDiff(
      { 'a.md': '# A\n\n## R\n\n**UID**: R\n\nText.\n\n## S\n\n**Type**: SECTION \\\n**UID**: S\n' },
      move('R', 'S', 'inside'),
      ['a.md', '## R\n\n**UID**: R\n\nText.\n\n', ''],
      [
        'a.md',
        'S\n\n**Type**: SECTION \\\n**UID**: S\n',
        'S\n\n**Type**: SECTION \\\n**UID**: S\n\n### R\n\n**UID**: R\n\nText.\n',
      ],
    ));

  it('writes it in the syntax of its new document, with its relations and its images', async () => {
    const root = folder({
      ...FILES,
      'sub/c.sdoc': sdoc(
        'UID: C',
        '[TEXT]\nUID: PIC\nSTATEMENT: >>>\n.. image:: p.png\n<<<',
        requirement('LOST', 'NONE'),
      ),
      'sub/p.png': 'x',
    });
    for (const change of [
      move('B-2', 'C', 'inside'),
      move('O-2', 'B-1', 'before'),
      move('PIC', 'P-1', 'after'),
      move('LOST', 'O-1', 'after'),
    ])
      await edited(root, change);
    const project = await openFolder(root);
    expect([faults(project).map((fault) => fault.replace(/:\d+/, '')), project.graph.links.length]).toEqual([
      ['old.sdoc missing-target'],
      5,
    ]);
    expect(readText(root, 'sub/c.sdoc')).toContain('- TYPE: File\n  VALUE: src/a.c\n  FUNCTION: hold\n');
    expect(readText(root, 'b.md')).toContain(
      '### Part\n\n**UID**: O-2 \\\n**Relations**:\n- **Type**: Parent \\\n  **ID**: O-1\n\n**Statement**: It shall run.\n\n### Stop',
    );
    expect(readText(root, 'a.sdoc')).toContain('.. image:: sub/p.png\n');
  });

  it.each([
    [move('F-1', 'P-1', 'after'), { message: 'into itself' }],
    [move('F-1', 'O-1', 'after'), { message: 'has no FEATURE' }],
    [move('B-1', 'P-1', 'after'), { message: 'no field' }],
  ])('refuses case %#', async (change, { message }) => {
    await expect(edited(folder(FILES), change)).rejects.toThrow(message);
  });
});

describe('deleting a node', () => {
  const remove = (id, removeReferences) => (edit) => deleteNode(edit, nodeOf(edit.project, id), { removeReferences });

  it('says what points at it', async () => {
    const project = await open(FILES);
    expect(
      referencesTo(project, [nodeOf(project, 'B-1')]).map(({ kind, from, at }) => `${kind} ${from.uid} ${at.line}`),
    ).toEqual(['relation B-2 31', 'link B-2 37']);
    await expect(edited(folder(FILES), remove('B-1', false))).rejects.toThrow('A relation at b.md:31 names B-1');
  });

  it('removes those relations, and leaves words for a link', () =>
    expectDiff(
      FILES,
      remove('B-1', true),
      ['b.md', MARKDOWN.slice(MARKDOWN.indexOf('### Stop'), MARKDOWN.indexOf('### Hold')), ''],
      ['b.md', '- **Type**: Parent \\\n  **ID**: B-1\n', ''],
      ['b.md', '[LINK: B-1]', 'Stop'],
    ));

  it('takes all in it, and one empty line', () =>
    expectDiff(
      FILES,
      remove('O-1', true),
      ['old.sdoc', /\[COMPOSITE[\s\S]*\[\/COMPOSITE_REQUIREMENT\]\n\n/.exec(OLD['old.sdoc'])[0], ''],
      ['parts/two.ssec', 'REFS:\n- TYPE: Parent\n  VALUE: O-2\n', ''],
    ));

  it('never touches code', async () => {
    const files = { ...FAN, 'src/x.c': '/* @relation(SYS-1, scope=file) */\n' };
    await expectRefusal(files, remove('SYS-1', true), { message: 'src/x.c:1' });
    await expectRefusal(files, remove('TMP-fan_off', true), { message: 'lives in a comment' });
  });
});
