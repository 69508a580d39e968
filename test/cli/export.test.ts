import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { snapshot } from '../edit/support.js';
import { commit, git, plumbline } from '../support/command.js';
import { exampleFolder, folder, readText } from '../support/folders.js';
import { element, grammar, requirement, SAVED_AS, sdoc, section } from '../support/projects.js';
import { FAN, FULL, MARKDOWN, OLD } from '../support/samples.js';

function exported(root, ...flags) {
  expect(plumbline(root, 'export', '.', '--formats=json', ...flags)).toMatchObject({
    status: 0,
    stdout: 'output/json/index.json\n',
  });
  return JSON.parse(readText(root, 'output/json/index.json')).DOCUMENTS;
}

const titles = (nodes) =>
  nodes.flatMap((node) => [node.UID ?? node.TITLE ?? node._NODE_TYPE, ...titles(node.NODES ?? [])]);

describe('JSON', () => {
  it("has StrictDoc's shape, with what that drops under keys that start with _", () => {
    const [document] = exported(folder({ 'a.sdoc': FULL }));
    expect(document).toMatchObject({ TITLE: 'Doc', UID: 'DOC-1', _METADATA: { Owner: 'see [LINK: P-1]' } });
    expect(document.GRAMMAR.ELEMENTS[2].FIELDS[1]).toEqual({
      TITLE: 'ASIL',
      REQUIRED: 'False',
      _TYPE: 'SingleChoice',
      _CHOICES: ['A', 'B', 'C(D)'],
    });
    expect(document.NODES[1].NODES[0]).toMatchObject({
      _NODE_TYPE: 'REQUIREMENT',
      _TOC: '1.1',
      STATEMENT: 'It shall start.\n\n- at once\n',
      COMMENT: 'Two.',
      _VALUES: { COMMENT: ['One.', 'Two.'] },
      _LOCATION: { PATH: 'a.sdoc', LINE: FULL.split('\n').indexOf('UID: P-1') },
    });
    expect(document.NODES[2].NODES[0].RELATIONS[0]).toEqual({ TYPE: 'Parent', VALUE: 'P-1', ROLE: 'Refines' });
  });

  it('has the fields of comments and the lines of code', () => {
    const [{ NODES }] = exported(folder(FAN));
    expect(NODES[1]).toMatchObject({ STATEMENT: 'fan_off shall stop the fan.\n', _DRIFT: 'unstamped' });
    expect(NODES[2]._SOURCE_LINKS).toEqual([
      { PATH: 'tests/fan_test.c', BEGIN: 1, END: 4, NAME: 'test_range', ROLE: 'Test' },
    ]);
  });

  it('shows an included document as a section, loses none of its fields, and on request also on its own', () => {
    const root = folder({
      'a.sdoc': sdoc('', requirement('A'), '[DOCUMENT_FROM_FILE]\nFILE: b.sdoc'),
      'b.sdoc': sdoc(
        'UID: B',
        grammar(element('REQUIREMENT', ['OWNER', 'TITLE'])),
        '[REQUIREMENT]\nOWNER: Me\nTITLE: T',
      ),
    });
    expect(exported(root)).toMatchObject([
      {
        NODES: [
          {},
          { _NODE_TYPE: 'SECTION', _DOCUMENT: { UID: 'B' }, NODES: [{ _TOC: '2.1', _VALUES: { OWNER: ['Me'] } }] },
        ],
      },
    ]);
    expect(exported(root, '--included-documents')[1].NODES).toMatchObject([{ _TOC: '1', OWNER: 'Me' }]);
  });

  it('has the git macros filled in', () => {
    const root = folder({
      'a.sdoc': sdoc('VERSION: @GIT_VERSION on @GIT_BRANCH\nDATE: @GIT_COMMIT_DATE, @GIT_COMMIT_DATETIME'),
    });
    expect(exported(root)[0].VERSION).toBe('N/A on N/A');
    commit(root, 'Start');
    git(root, 'tag', 'v1');
    git(root, 'checkout', '--quiet', '-b', 'topic');
    expect(exported(root)[0]).toMatchObject({
      VERSION: 'v1 on topic',
      DATE: expect.stringMatching(/^(\d{4}-\d\d-\d\d), \1 \d\d:\d\d:\d\d$/),
    });
  });
});

describe('filters', () => {
  const TEXT = sdoc(
    '',
    '[TEXT]\nSTATEMENT: x',
    section('Open', requirement('A'), requirement('B')),
    section('Secret', section('Deep', requirement('C'))),
    section('Empty'),
  );

  it.each([
    ['--filter-nodes', 'node["UID"] == "C"', 'Secret Deep C'],
    ['--filter-nodes', '"Secret" not in node["TITLE"]', 'TEXT Open A B Empty'],
    ['--filter-nodes', 'node["UID"] != "C"', 'TEXT Open A B Empty'],
    ['--filter-nodes', 'node.is_section', 'Open Secret Deep Empty'],
    ['--filter-requirements', 'node["UID"] == "B"', 'TEXT Open B Empty'],
    ['--filter-sections', 'node["TITLE"] == "Open"', 'TEXT Open A B'],
  ])('%s %s', (flag, query, expected) => {
    const root = folder({ 'a.sdoc': TEXT });
    expect(titles(exported(root, flag, query)[0].NODES).join(' ')).toBe(expected);
    plumbline(root, 'export', '.', '--formats=sdoc', flag, query);
    const copy = join(root, 'output/sdoc');
    expect([plumbline(copy, 'check', '--strict').status, titles(exported(copy)[0].NODES).join(' ')]).toEqual([
      0,
      expected,
    ]);
  });

  it('leave nothing of a node in the site', () => {
    const root = exampleFolder();
    expect(plumbline(root, 'export', '.', '--filter-nodes', 'node["UID"] != "SYS-4"').status).toBe(0);
    const holding = (words) =>
      Object.entries(snapshot(join(root, 'output/html'))).filter(([, bytes]) => bytes.includes(words));
    expect([holding('A workshop must').length, holding('The winding overheats').length > 0]).toEqual([0, true]);
  });
});

describe('export', () => {
  it('writes documents back as they were saved, and never reads its own output', () => {
    const files = Object.fromEntries(
      Object.entries({ 'a.sdoc': FULL, 'b.md': MARKDOWN, ...OLD }).map(([path, text]) => [
        path,
        SAVED_AS['as UTF-16LE'](text),
      ]),
    );
    const root = folder(files);
    expect(
      plumbline(root, 'export', '.', '--formats=sdoc', '--output-dir', 'copy', '--no-parallelization').status,
    ).toBe(0);
    expect(snapshot(join(root, 'copy/sdoc'))).toMatchObject(files);
    expect(plumbline(root, 'check').status).toBe(0);
  });

  it('stops at errors, unless told to keep going', () => {
    const root = folder({ 'a.sdoc': sdoc('', requirement('A', 'NONE')) });
    expect(plumbline(root, 'export', '.')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('a.sdoc:10:10: error'),
    });
    expect(existsSync(join(root, 'output'))).toBe(false);
    expect(titles(exported(root, '--keep-going')[0].NODES)).toEqual(['A']);
  });

  it('takes a title that makes nothing drift', () => {
    const root = exampleFolder();
    expect(plumbline(root, 'export', '.', '--formats', 'html,json', '--project-title', 'Release 2')).toMatchObject({
      status: 0,
      stderr: '',
    });
    expect(readText(root, 'output/html/index.html')).toContain('Release 2');
    expect(readText(root, 'output/json/index.json')).not.toContain('drifted');
  });

  it('shows the fields of the view that is asked for', () => {
    const root = folder({ 'a.sdoc': FULL.replace('  DEFAULT_VIEW: SHORT\n', '') });
    const page = (...flags) =>
      plumbline(root, 'export', '.', ...flags).status || readText(root, 'output/html/project/a.html');
    expect([page().includes('Two.'), page('--view', 'SHORT').includes('Two.'), page('--view', 'SHROT')]).toEqual([
      true,
      false,
      1,
    ]);
  });

  it('is what passthrough does, which adds the MIDs that a document asks for', () => {
    const text = sdoc('OPTIONS:\n  ENABLE_MID: True', requirement('A'));
    const root = folder({ 'a.sdoc': text });
    plumbline(root, 'passthrough', '.');
    plumbline(root, 'passthrough', 'a.sdoc', '--output-file', 'a.sdoc');
    for (const path of ['output/sdoc/a.sdoc', 'a.sdoc']) {
      const parts = readFileSync(join(root, path), 'utf8').split(/^MID: [0-9a-f]{32}\n/m);
      expect([parts.length, parts.join('')]).toEqual([3, text]);
    }
  });
});
