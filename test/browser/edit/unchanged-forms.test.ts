import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { document, hostileFolder, tankFolder } from '../../pages/projects.js';
import { exampleFolder, folder } from '../../support/folders.js';
import { openFolder, SAVED_AS } from '../../support/projects.js';
import { describeWith } from '../../support/tools.js';
import { CHROMIUM } from '../browser.js';
import { HAZARDS, hazards } from './support.js';

/** Values that a control could lose: odd spacing, a choice that isn't one, fields that the grammar lacks. */
const ODD = `[HAZARD]
UID: H-1
RISK: Unheard of
USERS: "Cook, trained",Adult,  Cat
LABELS: a,b
TITLE: >>>
Two
lines
<<<
STATEMENT: >>>

  Indented, with\ttabs, trailing spaces, &amp; and </textarea>.${'  '}

<<<
COMMENT: One
COMMENT: >>>
Two
<<<
UNKNOWN: Kept
RELATIONS:
- TYPE: Child
  VALUE: K-1
  ROLE: Not: declared
- TYPE: File
  FORMAT: Sourcecode
  VALUE: src/heater.c
  LINE_RANGE: 2, 4`;

describeWith('Chromium', CHROMIUM, 'a form that is saved unchanged', () => {
  it('changes no byte, for every node, header and grammar', { timeout: 600_000 }, async () => {
    const odd = folder({
      ...HAZARDS,
      'hazards.sdoc': SAVED_AS['with mixed line ends'](hazards(ODD)),
      'old.sdoc': SAVED_AS['as UTF-16BE'](
        document('Old', ['[FREETEXT]\nIntro\n[/FREETEXT]', '[SECTION]\nTITLE: A\n\n[/SECTION]']),
      ),
      'spout.md': '# Spout\n\nIntro.\n\n## Pour\n\n**UID**: S-1\n\nIt shall pour.\n',
    });
    const folders = [odd, exampleFolder(), tankFolder(), hostileFolder()];
    const graphs = (await Promise.all(folders.map((root) => openFolder(root)))).map(({ graph }) => graph);
    const nodes = graphs.flatMap((graph) => graph.nodes.filter(({ includes }) => !includes)).length;
    const documents = graphs.flatMap((graph) => graph.documents).length;
    const tool = [join(import.meta.dirname, 'unchanged-forms.mjs'), ...folders];
    const { stdout, stderr } = spawnSync(process.execPath, tool, {
      env: { ...process.env, CHROMIUM },
      encoding: 'utf8',
    });
    expect(stdout + stderr).toBe(`${nodes} nodes, ${documents} settings, ${documents} grammars: 0 faults\n`);
  });
});
