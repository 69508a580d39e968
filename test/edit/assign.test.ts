import { describe, expect, it } from 'vitest';
import { acceptAll } from '../../server/edit/accept.js';
import { assign } from '../../server/edit/assign.js';
import { addNode } from '../../server/edit/new-node.js';
import { decode } from '../../server/files/decode.js';
import { changeFile, folder, readText } from '../support/folders.js';
import {
  element,
  faults,
  grammar,
  openFolder,
  parents,
  requirement,
  SAVED_AS,
  sdoc,
  section,
  valuesOf,
} from '../support/projects.js';
import { FAN, FAN_C, MARKDOWN } from '../support/samples.js';
import { edited, snapshot } from './support.js';

const AUTO_UID = { includeSections: false, renew: false };
const BARE = '[REQUIREMENT]\nTITLE: T';
const masked = (text) => text.replace(/[0-9a-f]{64}/g, 'HEX64').replace(/[0-9a-f]{32}/g, 'HEX32');
const states = ({ graph }) => graph.nodes.flatMap(({ comment }) => comment?.state ?? []);

/** Assigns, checks that a second run changes nothing, and gives the folder and its project. */
async function assigned(files, options = {}) {
  const root = folder(files);
  await edited(root, assign, { ...AUTO_UID, ...options });
  expect((await edited(root, assign, { ...AUTO_UID, ...options })).files).toEqual([]);
  const project = await openFolder(root);
  expect(faults(project).filter((fault) => !fault.includes('untested'))).toEqual([]);
  return { root, project, uids: project.graph.nodes.flatMap(({ uid }) => uid ?? []) };
}

describe('UIDs', () => {
  it('take the prefix of the element, the section or the document, and count on across documents', async () => {
    const { uids } = await assigned({
      'a.sdoc': sdoc(
        '',
        BARE,
        '[TEXT]\nSTATEMENT: x',
        '[[SECTION]]\nPREFIX: S-\nTITLE: S',
        section('Inner', BARE),
        '[[/SECTION]]',
      ),
      'b.sdoc': sdoc(
        'PREFIX: B.',
        BARE,
        requirement('B.009'),
        requirement('REQ-7'),
        '[DOCUMENT_FROM_FILE]\nFILE: c.sdoc',
      ),
      'c.sdoc': sdoc(
        '',
        grammar(
          element('REQUIREMENT', ['UID', 'TITLE']),
          element('A', ['UID'], [], ['PREFIX: A-']),
          element('N', ['UID'], [], ['PREFIX: None']),
        ),
        BARE,
        '[A]',
        '[N]',
      ),
    });
    expect(uids).toEqual(['REQ-8', 'S-1', 'B.010', 'B.009', 'REQ-7', 'B.011', 'A-1']);
  });

  it('go where the grammar puts them, even if it requires them, and every relation stays', async () => {
    const head = [grammar(element('REQUIREMENT', ['STATUS', 'UID!', 'TITLE'], ['Parent'])), '[REQUIREMENT]\nUID: A'];
    const { root } = await assigned({
      'a.sdoc': sdoc(
        '',
        ...head,
        `[REQUIREMENT]\nSTATUS: x\nTITLE: T\n${parents('A')}`,
        '[REQUIREMENT]\nSTATUS: x',
      ).slice(0, -1),
    });
    expect(readText(root, 'a.sdoc')).toBe(
      sdoc(
        '',
        ...head,
        `[REQUIREMENT]\nSTATUS: x\nUID: REQ-1\nTITLE: T\n${parents('A')}`,
        '[REQUIREMENT]\nSTATUS: x\nUID: REQ-2',
      ).slice(0, -1),
    );
  });

  it('go to sections when asked, in every syntax', async () => {
    const files = {
      'a.sdoc': sdoc(
        '',
        section('Same title'),
        '[SECTION]\nTITLE: Same title\n\n[FREETEXT]\nx\n[/FREETEXT]\n\n[/SECTION]',
      ).replace('Doc', 'Pump control'),
      'b.md': '# Brakes\n\n## Two words\nProse.\n\n## Typed\n\n**Type**: SECTION\n\n## Last',
    };
    const { uids, root } = await assigned(files, { includeSections: true });
    expect(uids).toEqual([
      'SECTION-PC-Same-title',
      'SECTION-PC-Same-title-2',
      'SECTION-B-Two-words',
      'SECTION-B-Typed',
      'SECTION-B-Last',
    ]);
    expect(readText(root, 'b.md')).toContain(
      '## Two words\n\n**Type**: SECTION \\\n**UID**: SECTION-B-Two-words\n\nProse.\n',
    );
  });

  it("are not handed out while a file can't be read", async () => {
    await expect(assigned({ 'a.sdoc': sdoc('', BARE, '[REQUIREMENT]\nUID REQ-1') })).rejects.toThrow('may hide IDs');
  });
});

describe('MIDs', () => {
  it('go to a document that enables them, and to each of its nodes', async () => {
    const { root } = await assigned({
      'a.sdoc': sdoc(
        'OPTIONS:\n  ENABLE_MID: True',
        section('S', '[TEXT]\nSTATEMENT: x', '[REQUIREMENT]\nMID: kept\nUID: A'),
      ),
    });
    expect(masked(readText(root, 'a.sdoc'))).toBe(
      '[DOCUMENT]\nMID: HEX32\nTITLE: Doc\nOPTIONS:\n  ENABLE_MID: True\n\n[[SECTION]]\nMID: HEX32\nTITLE: S\n\n[TEXT]\nMID: HEX32\nSTATEMENT: x\n\n[REQUIREMENT]\nMID: kept\nUID: A\n\n[[/SECTION]]\n',
    );
  });

  it('go to Markdown nodes whose grammar declares them', async () => {
    const elements = [
      element('SECTION', ['MID', 'TITLE'], [], ['IS_COMPOSITE: True']),
      element('TEXT', ['MID', 'STATEMENT']),
      element('REQUIREMENT', ['MID', 'UID', 'STATUS', 'TITLE', 'STATEMENT']),
    ];
    const { root } = await assigned({
      'g.sgra': `${grammar(...elements)}\n`,
      'a.md': '# A\n\n**Grammar**: g.sgra\n\n## S\n\nProse.\n\n### R\n\n**Status**: x\n\nText.\n',
    });
    expect(masked(readText(root, 'a.md'))).toBe(
      '# A\n\n**Grammar**: g.sgra\n\n## S\n\n**Type**: SECTION \\\n**MID**: HEX32\n\n**Type**: TEXT \\\n**MID**: HEX32\n\nProse.\n\n### R\n\n**MID**: HEX32 \\\n**UID**: REQ-1 \\\n**Status**: x\n\nText.\n',
    );
  });
});

describe('requirements in source', () => {
  it.each([['plainly', Buffer.from], ...Object.entries(SAVED_AS)])(
    'get a permanent ID everywhere, and a hash, in files saved %s',
    async (_, save) => {
      const files = {
        ...FAN,
        'src/use.c':
          '// @relation(TMP-fan_off, scope=range_start)\nint x;\n// @relation(TMP-fan_off, scope=range_end)\n',
        'notes.sdoc': sdoc('', '[TEXT]\nSTATEMENT: >>>\nSee [LINK: TMP-fan_set].\n\nNot ``[LINK: TMP-fan_set]``.\n<<<'),
      };
      const { root, project } = await assigned(
        Object.fromEntries(Object.entries(files).map(([path, text]) => [path, save(text)])),
      );
      expect([states(project), project.graph.links.length]).toEqual([['fresh', 'fresh'], 3]);
      const [set, off] = project.graph.nodes.filter(({ comment }) => comment);
      const wanted = (text) =>
        text
          .replace('MID: TMP-fan_set', `$&\nHASH: ${set.comment.hash}`)
          .replace('MID: TMP-fan_off', `$&\nHASH: ${off.comment.hash}`)
          .replace(/TMP-fan_set(?!\]`)/g, set.mid)
          .replaceAll('TMP-fan_off', off.mid);
      for (const [path, bytes] of Object.entries(snapshot(root))) {
        expect(decode(path, bytes).text).toBe(decode(path, save(wanted(files[path]))).text);
        if (!_.includes('mixed')) expect(bytes).toEqual(save(wanted(files[path])));
      }
    },
  );

  it.each([
    [
      '/**\n * SPDX-Req-ID: TMP\n * SPDX-Req-Text: T.\n */',
      '/**\n * SPDX-Req-ID: HEX64\n * SPDX-Req-HKey: HEX64\n * SPDX-Req-Text: T.\n */',
    ],
    ['/* SPDX-Req-ID: TMP */', '/* SPDX-Req-ID: HEX64\n * SPDX-Req-HKey: HEX64 */'],
    [
      '\t// SPDX-Req-Text: T.\n\t// spdx-req-uuid: TMP',
      '\t// SPDX-Req-Text: T.\n\t// spdx-req-uuid: HEX64\n\t// SPDX-Req-HKey: HEX64',
    ],
    [
      '/** SPDX-Req-Text: T.\n * More.\n */',
      '/** SPDX-Req-ID: HEX64\n * SPDX-Req-HKey: HEX64\n * SPDX-Req-Text: T.\n * More.\n */',
    ],
    [
      '// SPDX-Req-What: T.\n// SPDX-Req-ID:\n// SPDX-Req-HKey:',
      '// SPDX-Req-What: T.\n// SPDX-Req-ID: HEX64\n// SPDX-Req-HKey: HEX64',
    ],
    [
      '// SPDX-Req-ID: TMP-1\n// SPDX-Req-ID: TMP-2',
      '// SPDX-Req-ID: HEX64\n// SPDX-Req-HKey: HEX64\n// SPDX-Req-ID: HEX64\n// SPDX-Req-HKey: HEX64',
    ],
  ])('with no sidecar get them in the style of the comment %j', async (before, after) => {
    const { root } = await assigned({ 'a.c': `${before}\nvoid f(void)\n{\n}\n` });
    expect(masked(readText(root, 'a.c'))).toBe(`${after}\nvoid f(void)\n{\n}\n`);
  });

  it('keep a drifted hash, unless it is to be renewed', async () => {
    const { root } = await assigned(FAN);
    changeFile(root, 'src/fan.c', 'speed > 100', 'speed > 200');
    expect((await edited(root, assign, AUTO_UID)).files).toEqual([]);
    const { notes, project } = await edited(root, assign, { ...AUTO_UID, renew: true });
    expect([notes, states(project)]).toEqual([
      [expect.stringMatching(/^src\/fan.c:4: renewed the hash of Speed/)],
      ['fresh', 'fresh'],
    ]);
  });

  it('get no UID that would make them drift', async () => {
    const { root } = await assigned(FAN);
    changeFile(
      root,
      'fan.sdoc',
      '  - TITLE: HASH',
      '  - TITLE: UID\n    TYPE: String\n    REQUIRED: False\n  - TITLE: HASH',
    );
    expect(states((await edited(root, assign, AUTO_UID)).project)).toEqual(['fresh', 'fresh']);
  });

  it('carry the reviews of their links to their new IDs, and a suspect link stays so', async () => {
    const root = folder({ ...FAN, 'src/fan.c': FAN_C, 'more.sdoc': sdoc('', `${BARE}\n${parents('TMP-fan_off')}`) });
    await edited(root, acceptAll);
    changeFile(root, 'system.sdoc', '80', '70');
    const { project } = await edited(root, assign, AUTO_UID);
    expect(readText(root, 'plumbline.lock')).not.toMatch(/TMP|more.sdoc/);
    expect([
      project.graph.links.flatMap(({ suspect, parent }) => (suspect ? [parent.uid] : [])),
      project.graph.removedLinks,
    ]).toEqual([['SYS-1'], []]);
  });
});

describe('a new node', () => {
  const typed = grammar(
    element('FEATURE', ['MID', 'UID', 'ASIL!:SingleChoice(A, B)', 'TITLE', 'STATEMENT!'], [], ['PREFIX: F-']),
  );
  const FILES = {
    'a.sdoc': sdoc('UID: DOC-A', '[[SECTION]]\nUID: S\nTITLE: S', requirement('REQ-4'), '[[/SECTION]]'),
    'b.sdoc': sdoc('', typed),
    'c.md': MARKDOWN,
  };
  const added = async (wanted, path) => {
    const root = folder(FILES);
    const { notes, project } = await edited(root, addNode, wanted);
    expect(faults(project)).toEqual([]);
    return { text: masked(readText(root, path)), notes, project };
  };

  it('goes to the end of a document or of a section', async () => {
    expect(await added({ parent: 'DOC-A' }, 'a.sdoc')).toMatchObject({
      text: `${FILES['a.sdoc']}\n[REQUIREMENT]\nUID: REQ-5\n`,
      notes: ['a.sdoc:16: new REQUIREMENT REQ-5'],
    });
    expect((await added({ parent: 'S' }, 'a.sdoc')).text).toBe(
      FILES['a.sdoc'].replace('[[/', '[REQUIREMENT]\nUID: REQ-5\n\n[[/'),
    );
  });

  it('has TBD in each required field', async () => {
    expect((await added({ document: 'b.sdoc', type: 'FEATURE' }, 'b.sdoc')).text).toBe(
      sdoc('', typed, '[FEATURE]\nMID: HEX32\nUID: F-1\nASIL: TBD\nSTATEMENT: >>>\nTBD\n<<<'),
    );
  });

  it('is written as Markdown in a Markdown document', async () => {
    const { text, project } = await added({ document: 'c.md' }, 'c.md');
    expect(text).toBe(`${MARKDOWN}\n## TBD\n\n**Type**: REQUIREMENT \\\n**UID**: B-3\n`);
    expect(valuesOf(project.graph.nodes.at(-1))).toEqual({ UID: 'B-3', TITLE: 'TBD' });
  });

  it.each([
    [{}, '3 documents'],
    [{ document: 'b.sdoc' }, 'has no REQUIREMENT'],
    [{ document: 'a.sdco' }, 'Did you mean a.sdoc?'],
    [{ document: 'b.sdoc', parent: 'S' }, 'S is in a.sdoc, not in b.sdoc'],
    [{ parent: 'REQ-4' }, "can't hold"],
  ])('is refused for %j', async (wanted, words) => {
    await expect(added(wanted, 'a.sdoc')).rejects.toThrow(words);
  });
});
