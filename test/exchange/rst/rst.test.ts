import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { awkwardText } from '../../markup/awkward.js';
import { exampleFolder, folder, readText } from '../../support/folders.js';
import { open, openFolder, requirement, sdoc } from '../../support/projects.js';
import { describeWith, findProgram } from '../../support/tools.js';
import { publish, RICH_PROJECT, text } from '../published.js';

const SPHINX = findProgram('sphinx-build');

function build(files, builder = 'html') {
  const root = folder(files);
  const output = join(root, '../built');
  const { status, stderr } = spawnSync(SPHINX, ['-q', '-n', '-b', builder, root, output], { encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return (path) => readText(output, path);
}

describeWith('Sphinx', SPHINX, 'the RST export', () => {
  it('builds with no warning, and its links lead to their nodes', async () => {
    const { files, warnings } = await publish('rst', await open(RICH_PROJECT));
    expect(warnings).toEqual([expect.stringMatching(/^index\.sdoc:10: a Mermaid diagram is written as its source/)]);
    const read = build(files);
    const [system, software] = [read('index-2.html'), read('more_docs/software.html')];
    for (const id of ['sys-1', 'sys-1-2', 'haz-1', 'doc-haz', 'limits']) expect(system).toContain(`id="${id}"`);
    for (const id of ['sys-1', 'haz-1', 'doc-haz']) expect(software).toContain(`href="../index-2.html#${id}"`);
    for (const part of [
      'href="more_docs/software.html#sw-1"',
      'src="_images/a_valve.svg"',
      'href="#equation-flow"',
      '&lt;script&gt;',
      'Quality &lt;team&gt; *A*',
      '*Wear* and_',
    ]) {
      expect(system).toContain(part);
    }
    for (const part of [
      'Close *the* valve_',
      '- 2 * 3 &lt;b&gt;',
      '[deleted: no]',
      'src/a.c: 1–2',
      'No ID and no title.',
    ])
      expect(software).toContain(part);
  });

  it('builds the example', async () => {
    const read = build((await publish('rst', await openFolder(exampleFolder()))).files, 'text');
    expect(read('docs/example/requirements/3-driver.txt')).toContain('wdt_start in src/wdt.c:');
  });

  it('builds with no warning whatever the titles and texts are', async () => {
    const documents = ['RST', 'Markdown', 'HTML', 'Text'].map((markup, seed) => {
      const nodes = fc.sample(awkwardText, { seed, numRuns: 120 }).map((statement, index) => {
        const title = statement.replace(/\s+/g, ' ').trim();
        return `[REQUIREMENT]\nUID: ${markup}-${index}\nTITLE: ${title}\nSTATEMENT: >>>\n${statement}\n<<<\nRATIONALE: >>>\n${statement}\n<<<`;
      });
      return [`${markup}.sdoc`, sdoc(`OPTIONS:\n  MARKUP: ${markup}`, ...nodes)];
    });
    const project = await open(Object.fromEntries(documents));
    expect(project.graph.nodes).toHaveLength(480);
    build((await publish('rst', project)).files, 'dummy');
  });
});

it('leaves out what a view hides, and says so of a link to it', async () => {
  const views =
    'OPTIONS:\n  DEFAULT_VIEW: PUBLIC\nVIEWS:\n- ID: PUBLIC\n  TAGS:\n  - OBJECT_TYPE: REQUIREMENT\n    VISIBLE_FIELDS:\n    - NAME: UID\n    - NAME: TITLE';
  const hidden = '[REQUIREMENT]\nUID: A-2\nSTATEMENT: >>>\n[ANCHOR: inner]\n<<<';
  const { files, warnings } = await publish(
    'rst',
    await open({ 'a.sdoc': sdoc(views, requirement('A-1'), hidden, text('See [LINK: inner].')) }),
  );
  expect(files['a.rst']).toContain('About A-1');
  expect(files['a.rst']).not.toContain('It shall');
  expect(files['a.rst']).toContain('See [LINK: inner].');
  expect(warnings).toEqual([expect.stringContaining('the link to inner is written as text')]);
});
