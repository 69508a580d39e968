import { describe, expect, it } from 'vitest';
import { faultsOf, lines, scan } from './scan.js';

const BODY = 'int f(void) { return 0; }';
const block = (...parts) => lines('/**', ...parts.map((part) => ` * ${part}`.trimEnd()), ' */', BODY);
const run = (...parts) => lines(...parts.map((part) => `// ${part}`.trimEnd()), BODY);

const tagsOf = (text, customTags = [], path = 'a.c') =>
  scan(path, text, customTags).value.requirements.map(({ tags }) =>
    tags.map(({ name, value }) => `${name.replace('SPDX-Req-', '')}=${value}`),
  );

describe.each([
  ['a block comment', block],
  ['a run of line comments', run],
])('tags in %s', (_, comment) => {
  it('run to the next tag and keep prose and inner indents', () => {
    const text = comment(
      'spdx-req-uuid: a1',
      'SPDX-REQ-TEXT:',
      'Opens.',
      '',
      '  * one',
      'Return: 0',
      'NOTE: x',
      '',
      'SPDX-Req-Hash: ff',
    );
    expect(tagsOf(text)).toEqual([['ID=a1', 'Text=\nOpens.\n\n  * one\nReturn: 0\nNOTE: x', 'HKey=ff']]);
    expect(faultsOf('a.c', text)).toEqual([]);
  });

  it('count a blank first line toward the indent', () => {
    expect(tagsOf(comment('SPDX-Req-Text: One.', '', 'Two.'))).toEqual([['Text=One.\n\n Two.']]);
    expect(tagsOf(comment('SPDX-Req-Text: One', '    two', '      three'))).toEqual([['Text=One\ntwo\n  three']]);
  });

  it.each(['SPDX-Req-End', 'spdx-req-end:', '@relation(R-1, scope=function)'])('end at %s', (end) => {
    expect(tagsOf(comment('SPDX-Req-Text: In.', end, 'Out.'))).toEqual([['Text=In.']]);
  });

  it('join when repeated on each line', () => {
    const text = comment(
      'SPDX-Req-Text:  It stops',
      'SPDX-Req-Text:_ when full.',
      'SPDX-Req-Text:_',
      'SPDX-Req-Text: Al',
      'SPDX-Req-Text: ways.',
      'SPDX-Req-Note: a',
      'SPDX-Req-Note:  b',
    );
    expect(tagsOf(text)).toEqual([['Text=It stops when full.\n\nAlways.', 'Note=a b']]);
    const [{ span, lines: starts }] = scan('a.c', text).value.requirements[0].tags;
    expect(starts).toEqual([span.line, span.line + 2, span.line + 3]);
  });

  it('keep an ID apart from the prose after it', () => {
    expect(tagsOf(comment('SPDX-Req-Ref: a1, b2', '', 'f() - opens.'))).toEqual([['Ref=a1', 'Ref=b2']]);
    expect(tagsOf(comment('SPDX-Req-ID:', '  a1', 'SPDX-Req-HKey:', 'Some prose.'))).toEqual([['ID=a1', 'HKey=']]);
  });

  it('stack at each ID', () => {
    const text = comment(
      'SPDX-Req-ID: a',
      'SPDX-Req-Text: A.',
      'SPDX-Req-ID: b',
      'SPDX-Req-Child: c',
      'SPDX-Req-Child: d',
    );
    expect(tagsOf(text)).toEqual([
      ['ID=a', 'Text=A.'],
      ['ID=b', 'Child=c', 'Child=d'],
    ]);
  });

  it('stack where the ID comes late, with no prefix if the configuration says so', () => {
    const text = comment('TITLE: A', 'WHAT: Opens.', 'WHY:', 'UUID: a', 'HASH: 1', '', 'TITLE: B', 'UUID: b', 'HASH:');
    expect(tagsOf(text, ['TITLE', 'WHAT', 'WHY', 'UUID', 'HASH'])).toEqual([
      ['TITLE=A', 'WHAT=Opens.', 'WHY=', 'UUID=a', 'HASH=1'],
      ['TITLE=B', 'UUID=b', 'HASH='],
    ]);
    expect(tagsOf(text)).toEqual([]);
  });

  it('warn of a misspelt custom tag, but only beside a real one', () => {
    const known = ['TITLE', 'RATIONALE'];
    expect(scan('a.c', comment('TITLE: A', 'RATIONAL: b', 'TODO: c'), known).diagnostics).toMatchObject([
      { severity: 'warning', code: 'unknown-tag', fix: 'Did you mean RATIONALE?' },
    ]);
    expect(scan('a.c', `${comment('RATIONAL: b')}// no TITLE: here\n`, known).diagnostics).toEqual([]);
  });

  it('are not seen in a label with colons', () => {
    const text = comment('L:LABEL: item', 'label: x');
    expect(scan('a.c', text, ['L', 'LABEL'])).toMatchObject({ value: { requirements: [] }, diagnostics: [] });
  });

  it('have spans that can be replaced in place', () => {
    const text = comment('é😀', 'SPDX-Req-ID:   TMP-1  ', 'SPDX-Req-HKey:', 'SPDX-Req-Text:', 'a', 'b');
    const [id, hash, statement] = scan('a.c', text).value.requirements[0].tags;
    const cut = ({ start, end }) => text.slice(start, end);
    expect([cut(id.valueSpan), id.valueSpan.column, cut(id.span)]).toEqual(['TMP-1', 19, 'SPDX-Req-ID:   TMP-1']);
    expect([cut(hash.valueSpan), cut(hash.span), hash.valueSpan.start]).toEqual(['', 'SPDX-Req-HKey:', hash.span.end]);
    expect(cut(statement.valueSpan)).toMatch(/^a\n.. b$/);
  });
});

describe('a requirement', () => {
  it('may be on one line, or end on the line of its last tag', () => {
    expect(tagsOf(`/* SPDX-Req-Ref: a1 */\n${BODY}`)).toEqual([['Ref=a1']]);
    expect(tagsOf(`/** SPDX-Req-ID:a1\n    SPDX-Req-Text: Opens. **/ ${BODY}`)).toEqual([['ID=a1', 'Text=Opens.']]);
  });

  it('shares its function with those in the other comments above it', () => {
    const text = lines(
      '// SPDX-Req-ID: a',
      '',
      '/* SPDX-Req-ID: b */',
      '/** Kernel-doc. */',
      '#ifdef A',
      BODY,
      '#endif',
    );
    const expected = { item: 0, code: BODY, begin: 1, end: 6 };
    expect(scan('a.c', text).value.requirements).toMatchObject([expected, expected]);
  });

  it.each(['#define LIMIT(x) \\\n\t((x) + 1)', 'struct door {\n\tint a;\n};', 'int f(void);'])(
    'belongs to %j',
    (code) => {
      expect(scan('a.h', `/* SPDX-Req-ID: a */\n${code}\nint b;\n`).value.requirements[0].code).toBe(code);
    },
  );

  it('is not read from a string', () => {
    const text = lines('char *s = "/* SPDX-Req-ID: a */\\', '// SPDX-Req-ID: b";');
    expect(scan('a.c', text)).toMatchObject({ value: { requirements: [] }, diagnostics: [] });
    expect(tagsOf('x = """\nSPDX-Req-ID: a\n"""\n', [], 'a.py')).toEqual([]);
    expect(tagsOf('const S: &str = "\n/// SPDX-Req-ID: a\n";\n', [], 'a.rs')).toEqual([]);
  });

  it('is not read from an example in a manual', () => {
    expect(tagsOf(block('SPDX-Req-ID: a'), [], 'README.md')).toEqual([]);
  });

  it('in a docstring is no part of the code that its hash covers', () => {
    const text = lines(
      'def f():',
      '    """',
      '    SPDX-Req-HKey: 12',
      '    SPDX-Req-Text: Opens',
      '      * wide.',
      '    """',
      '    return 1',
    );
    expect(tagsOf(text, [], 'a.py')).toEqual([['HKey=12', 'Text=Opens\n* wide.']]);
    expect(scan('a.py', text).value.requirements[0]).toMatchObject({
      code: 'def f():\n    \n    return 1',
      begin: 1,
      end: 7,
    });
  });

  it('is read from Rust doc comments and from Robot documentation', () => {
    const rust = lines('/// INTENTION: Opens', '/// wide.', '#[test]', 'fn opens() {}');
    expect(tagsOf(rust, ['INTENTION'], 'a.rs')).toEqual([['INTENTION=Opens\nwide.']]);
    expect(scan('a.rs', rust, ['INTENTION']).value.requirements[0]).toMatchObject({ code: 'fn opens() {}', begin: 1 });
    const robot = lines(
      '*** Test Cases ***',
      'Opens',
      '    [Documentation]    INTENTION: Opens',
      '    ...    wide.',
      '    Log    INPUT: no',
    );
    expect(tagsOf(robot, ['INTENTION', 'INPUT'], 'a.robot')).toEqual([['INTENTION=Opens\nwide.']]);
  });
});

describe('faults in tags', () => {
  it.each([
    ['SPDX-Req-Txet: a', 'Did you mean SPDX-Req-Text?'],
    ['SPDX-Req-Owner: a', expect.stringContaining('Use one of: ID, HKey')],
    ['SPDX-Req-Edn', 'Did you mean SPDX-Req-End?'],
    ['SPDX-Req-ID a', 'Write SPDX-Req-ID: and then its value.'],
    ['SPDX_Req_ID: a', 'Did you mean SPDX-Req-ID?'],
    ['SPDX-Requirement-Text: a', 'Did you mean SPDX-Req-Text?'],
    ['SDPX-Req-Ref: a', 'Did you mean SPDX-Req-Ref?'],
    ['SPDX–Req–ID: a', 'Did you mean SPDX-Req-ID?'],
    ['SPDX-ReqID: a', 'Did you mean SPDX-Req-ID?'],
  ])('%s', (line, fix) => {
    expect(scan('a.c', block(line)).diagnostics).toMatchObject([
      { severity: 'error', code: 'unknown-tag', line: 2, column: 4, fix },
    ]);
  });

  it('leaves other SPDX tags and quoted tags alone', () => {
    expect(
      faultsOf('a.c', block('SPDX-License-Identifier: MIT', 'SPDXRef-Text: a', 'Write `SPDX-Req-ID:` first.')),
    ).toEqual([]);
  });

  it.each([
    [lines('/* SPDX-Req-ID: a */'), '1 misplaced-tag: no function, macro or type follows'],
    [lines('/* SPDX-Req-ID: a */', '#include <a.h>', BODY), '1 misplaced-tag: no function'],
    [lines('#if 0', '/* SPDX-Req-ID: a */', 'int old(void) {}', '#endif', BODY), '2 misplaced-tag: no function'],
    [lines('int g(void) {', '/* SPDX-Req-ID: a */', '}', BODY), '2 misplaced-tag: these tags are inside g'],
  ])('reports and keeps tags that belong to no code: %j', (text, fault) => {
    expect(faultsOf('a.c', text)).toEqual([expect.stringContaining(fault)]);
    expect(scan('a.c', text).value.requirements.map(({ item, code }) => [item, code])).toEqual([[undefined, '']]);
  });

  it('reports a tag amid a line, and one that is given twice', () => {
    expect(faultsOf('a.c', block('Opens. SPDX-Req-ID: a', 'SPDX-Req-Title: A', 'SPDX-Req-Title: B'))).toEqual([
      '2 misplaced-tag: SPDX-Req-ID does not start its line, so it is read as text',
      '4 duplicate-tag: this requirement already has SPDX-Req-Title, on line 3',
    ]);
  });
});
