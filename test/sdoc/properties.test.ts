import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Edit } from '../../server/edit/edit.js';
import { format } from '../../server/edit/format.js';
import { sdocFiles } from '../../server/exchange/sdoc/index.js';
import { createLoader } from '../../server/project/index.js';
import { readGrammar } from '../../server/sdoc/index.js';
import { folder } from '../support/folders.js';
import { faults, modelOf, open, openFolder, SAVED_AS } from '../support/projects.js';
import { FAN, FULL, MARKDOWN, OLD } from '../support/samples.js';

const words = (most) =>
  fc
    .array(
      fc.constantFrom('pump', 'shall', 'Größe', '漢字', '**bold**', '``a b``', '1.', '-', '<<<', 'UID:', '[TEXT]'),
      { maxLength: most },
    )
    .map((list) => ['It', ...list].join(' '));
const gap = fc.constantFrom('\n', '\n', '\n', '', '\n\n', ' \n');

const leaf = fc.record({
  title: words(3),
  paragraphs: fc.array(words(40), { minLength: 1, maxLength: 3 }),
  tags: fc.constantFrom('', 'a,b', 'a, b'),
  old: fc.boolean(),
  gap,
});
const tree = fc.letrec((tie) => ({
  nodes: fc.array(
    fc.oneof({ maxDepth: 3 }, leaf, fc.record({ title: words(3), old: fc.boolean(), gap, inner: tie('nodes') })),
    { maxLength: 4 },
  ),
})).nodes;

function writeSdoc(nodes, counter = { next: 0 }) {
  const blocks = nodes.map(({ title, paragraphs, tags, old, gap: before, inner }) => {
    const tag = (name) => (old ? `[${name}]` : `[[${name}]]`);
    if (inner)
      return `${before}${tag('SECTION')}\nTITLE: ${title}\n${writeSdoc(inner, counter)}${before}${tag('/SECTION')}\n`;
    if (old) return `${before}[FREETEXT]\n${paragraphs.join('\n\n')}\n[/FREETEXT]\n`;
    const relation = counter.next ? `RELATIONS:\n- TYPE: Parent\n  VALUE: R-${counter.next - 1}\n` : '';
    return `${before}[REQUIREMENT]\nUID: R-${counter.next++}\n${tags && `TAGS: ${tags}\n`}TITLE: ${title}\nSTATEMENT: >>>\n${paragraphs.join('\n\n')}\n<<<\n${relation}`;
  });
  return blocks.join('');
}

function writeMarkdown(nodes, level = 2, counter = { next: 0 }) {
  const blocks = nodes.map(({ title, paragraphs, old, gap: before, inner }) => {
    const heading = `${before}${'#'.repeat(level)} ${title}\n`;
    if (inner) return heading + writeMarkdown(inner, level + 1, counter);
    return `${heading}\n**UID**: M-${counter.next++}\n\n${old ? '**Statement**: ' : ''}${paragraphs.join('\n\n')}\n`;
  });
  return blocks.join('');
}

const projects = fc
  .tuple(tree, tree, fc.constantFrom(Buffer.from, ...Object.values(SAVED_AS)))
  .map(([one, two, save]) => ({
    'a.sdoc': save(`[DOCUMENT]\nTITLE: A\n${writeSdoc(one)}`),
    'b.md': save(`# B\n${writeMarkdown(two)}`),
  }));

async function formatted(root, migrating) {
  const loader = createLoader({ paths: [root], cache: false });
  const edit = new Edit(loader, await loader.load());
  expect(await format(edit, migrating)).toEqual([]);
  edit.save();
  return edit.files.length;
}

const inWords = (model) =>
  JSON.parse(JSON.stringify(model), (_, value) =>
    typeof value === 'string' ? value.trim().split(/\s+/).join(' ') : value,
  );

it('writes an unchanged document back byte for byte', async () => {
  const property = fc.asyncProperty(projects, async (files) => {
    expect(Object.fromEntries(sdocFiles(await open(files)))).toEqual(files);
  });
  await fc.assert(property, { seed: 3, numRuns: 80 });
});

it('formats to a fixed point with the same model and no warning of layout', async () => {
  const property = fc.asyncProperty(projects, fc.boolean(), fc.boolean(), async (files, wraps, migrating) => {
    const root = folder({ ...files, 'strictdoc.toml': wraps ? '[project]\ndocument_line_width = 80\n' : '' });
    const before = modelOf(await openFolder(root));
    await formatted(root, migrating);
    const after = await openFolder(root);
    expect(inWords(modelOf(after))).toEqual(inWords(before));
    if (!wraps) expect(modelOf(after).DOCUMENTS[0]).toEqual(before.DOCUMENTS[0]);
    expect(faults(after).filter((fault) => !fault.endsWith('markup'))).toEqual([]);
    expect(readFileSync(join(root, 'a.sdoc')).subarray(0, 8)).toEqual(files['a.sdoc'].subarray(0, 8));
    expect(await formatted(root, migrating)).toBe(0);
  });
  await fc.assert(property, { seed: 5, numRuns: 120 });
});

const SCRAPS = [
  '\n',
  '>>>',
  '<<<\n',
  '[[',
  ']]',
  '[/SECTION]\n',
  ': ',
  '- TYPE: ',
  '**',
  '#',
  '```',
  '\\',
  '"',
  '(',
  '\u2028',
  '[LINK: ',
  '<<<<<<< a\n',
  '>>>>>>> b\n',
  '__proto__',
  'constructor: x\n',
  '**Type**: \n',
];
const mutations = fc.array(fc.tuple(fc.nat(), fc.nat(60), fc.oneof(fc.constantFrom('', ...SCRAPS), fc.nat())), {
  minLength: 1,
  maxLength: 6,
});

/** Each step cuts some text out and puts in a scrap, or a piece from elsewhere in the text. */
const mutate = (original, steps) =>
  steps.reduce((text, [place, length, scrap]) => {
    const at = place % (text.length + 1);
    const piece = typeof scrap === 'string' ? scrap : text.slice(scrap % (text.length + 1)).slice(0, 80);
    return text.slice(0, at) + piece + text.slice(at + (length % 2 ? length : 0));
  }, original);

it('loads a project whatever is done to one of its files, and locates each fault in a file', async () => {
  const files = { 'a.sdoc': FULL, 'b.md': MARKDOWN, ...OLD, ...FAN };
  const loader = createLoader({ paths: [folder(files)], cache: false });
  await loader.load();
  const property = fc.asyncProperty(fc.constantFrom(...Object.keys(files)), mutations, async (path, steps) => {
    const text = mutate(files[path], steps);
    const project = await loader.preview(new Map([[path, Buffer.from(text)]]));
    expect(project.graph.documents.length).toBeGreaterThanOrEqual(5);
    for (const { path: where, line, column } of project.diagnostics) {
      expect(line >= 1 && line <= (where === path ? text : files[where]).split('\n').length && column >= 1).toBe(true);
    }
  });
  await fc.assert(property, { seed: 7, numRuns: 1200 });
});

it('reads any mutation of a grammar file to a grammar or a fault', () => {
  const texts = {
    'a.sgra': FULL.slice(FULL.indexOf('[GRAMMAR]'), FULL.indexOf('[TEXT]')),
    'a.gra.md':
      '# G\n\n## Element: A\n\n### Field: UID\n\n**Type**: Tag\n**Required**: True\n\n### Relations\n\n#### Relation: File\n',
  };
  const property = fc.property(fc.constantFrom(...Object.keys(texts)), mutations, (path, steps) => {
    const { value, diagnostics } = readGrammar(path, mutate(texts[path], steps));
    expect(value?.elements.length > 0 || diagnostics.length > 0).toBe(true);
  });
  fc.assert(property, { seed: 9, numRuns: 1000 });
});
