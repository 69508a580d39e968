import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { relativeTo } from '../../server/pages/addresses.js';
import { diffLines } from '../../server/pages/parts/diff.js';
import { percent } from '../../server/pages/parts/meters.js';
import { plainText } from '../../server/pages/parts/plain-text.js';
import { squarify } from '../../server/pages/parts/squarify.js';
import { folder } from '../support/folders.js';
import { nodeOf, open } from '../support/projects.js';
import { appOn, textOf } from '../web/app.js';
import { document, longDocument, node, requirement, tankFolder } from './projects.js';

describe('addresses', () => {
  it('keep documents apart whose names would collide', async () => {
    const { get } = await appOn(
      folder({ 'a.sdoc': document('Plain'), 'a.md': '# Marked\n\nText.\n', 'a-TABLE.sdoc': document('Lookalike') }),
    );
    const title = async (name) => /<title>(.*?) ·/.exec(await get(`/project/${name}`))[1];
    expect(await Promise.all(['a.html', 'a-TABLE.html', 'a.md.html', 'a-TABLE.sdoc.html'].map(title))).toEqual([
      'Plain',
      'Plain: table',
      'Marked',
      'Lookalike',
    ]);
  });

  it('lead from any page to any other', () => {
    const address = fc
      .array(fc.constantFrom('a', 'ab', 'a.html', 'b%3Ac'), { minLength: 1, maxLength: 4 })
      .map((parts) => `${parts.join('/')}.html`);
    const property = fc.property(address, address, fc.constantFrom('', '#x', '?q=a/b'), (from, to, end) => {
      const root = 'file:///site/';
      expect(new URL(relativeTo(from)(to + end), root + from).href).toBe(root + to + end);
    });
    fc.assert(property, { seed: 1 });
  });
});

it('makes an excerpt of HTML without its tags and entities', async () => {
  const text = document('A', [requirement('A-1', 'T', '<p>a &lt; <b>b</b></p>\n')], 'OPTIONS:\n  MARKUP: HTML');
  expect(plainText(nodeOf(await open({ 'a.sdoc': text }), 'A-1'))).toBe('a < b');
});

describe('a document', () => {
  const fields = { UID: 'A-1', STATUS: 'Draft', TITLE: 'Title', STATEMENT: 'Words.', RATIONALE: 'Reason.' };
  const shown = async (header, ...blocks) => {
    const { get } = await appOn(folder({ 'a.sdoc': document('A', [...blocks, node('REQUIREMENT', fields)], header) }));
    return get('/_parts/node?node=A-1');
  };

  it.each([
    ['Narrative', 'narrative', '1 Title A-1 Status Draft Words. Rationale Reason.'],
    ['Inline', 'inline', '1 Title A-1 Status Draft Statement Words. Rationale Reason.'],
    ['Simple', 'inline', '1 Title A-1 Status Draft Statement Words. Rationale Reason.'],
    ['Table', 'table', '1 Title A-1 Status Draft Statement Words. Rationale Reason.'],
    ['Zebra', 'zebra', '1 Title A-1 Status Draft Statement Words. Rationale Reason.'],
    ['Plain', 'plain', '1 Title Words. Reason.'],
  ])('has the view style %s', async (style, name, text) => {
    const html = await shown(`OPTIONS:\n  VIEW_STYLE: ${style}`);
    expect(html).toContain(`class="node requirement ${name}"`);
    expect(textOf(html)).toBe(text);
  });

  it('leaves out what its view does, in search too, and keeps a place for links to land', async () => {
    const view =
      'VIEWS:\n- ID: SHORT\n  TAGS:\n  - OBJECT_TYPE: REQUIREMENT\n    VISIBLE_FIELDS:\n    - NAME: UID\n    - NAME: STATEMENT\n  HIDDEN_TAGS:\n  - OBJECT_TYPE: TEXT';
    const blocks = [node('TEXT', { UID: 'NOTE-1', STATEMENT: 'Aside.' }), node('REQUIREMENT', fields)];
    const { get } = await appOn(folder({ 'a.sdoc': document('A', blocks, view) }), { view: 'SHORT' });
    expect(textOf(await get('/_parts/node?node=A-1'))).toBe('1 A-1 Words.');
    expect(await get('/project/a.html')).toContain('id="NOTE-1"');
    expect(await get('/project/a.html')).not.toContain('Aside.');
    for (const q of ['reason', 'aside', 'node.contains("Reason")']) {
      expect(await get(`/_parts/quick?q=${encodeURIComponent(q)}`)).toContain('Nothing matches');
    }
  });

  it('shows a File relation as text when sources are not read', async () => {
    const { get } = await appOn(
      folder({ 'a.sdoc': document('A', [requirement('A-1', 'T', 'S', '- TYPE: File\n  VALUE: src/a.py')]) }),
    );
    for (const screen of ['', '-TABLE', '-TRACE']) {
      expect(textOf(await get(`/project/a${screen}.html`))).toContain('src/a.py not linked');
    }
  });

  it('is whole when the threshold is 0, or when the reader asks', async () => {
    const count = (html) => html.match(/class="node /g).length;
    const parted = await appOn(folder({ 'a.sdoc': longDocument(300) }));
    expect(count(await parted.get('/project/a.html'))).toBe(50);
    expect(count(await parted.get('/project/a.html?page=all'))).toBe(306);
    const settings = '[project]\nlazy_document_loading_threshold = 0\n';
    const whole = await appOn(folder({ 'a.sdoc': longDocument(300), 'strictdoc.toml': settings }));
    expect(count(await whole.get('/project/a.html'))).toBe(306);
  });
});

describe('reports', () => {
  it('count just the nodes that the list behind each figure has', async () => {
    const { get } = await appOn(tankFolder());
    let checked = 0;
    for (const page of ['project_statistics.html', 'requirements_coverage.html', 'index.html']) {
      const links = (await get(`/${page}`)).matchAll(
        /href="(search\.html\?[^"]+)"(?: title="(\d+) of \d+")?>(.*?)<\/a>/gs,
      );
      for (const [, href, titled, html] of links) {
        const count = titled ?? /(?:^| )(\d+)(?: |$)/.exec(textOf(html))[1];
        const list = await get(`/${href.replaceAll('&amp;', '&')}`);
        expect(/(\d+) results?</.exec(list)?.[1] ?? '0', href).toBe(count);
        checked++;
      }
    }
    expect(checked).toBeGreaterThan(80);
  });

  it('keep 0% and 100% for none and all', () => {
    expect([0, 1, 500, 999, 1000].map((count) => percent(count, 1000))).toEqual([0, 1, 50, 99, 100]);
  });

  it('fill a tree map with tiles of the right area that never overlap', () => {
    const weights = fc.array(fc.integer({ min: 1, max: 500 }), { minLength: 1, maxLength: 30 });
    const property = fc.property(weights, (list) => {
      const tiles = squarify(
        list.map((weight) => ({ weight })),
        { x: 0, y: 0, width: 200, height: 100 },
      );
      const total = list.reduce((sum, weight) => sum + weight);
      const shared = (a, b, start, size) =>
        Math.min(a[start] + a[size], b[start] + b[size]) - Math.max(a[start], b[start]);
      expect(tiles).toHaveLength(list.length);
      for (const tile of tiles) {
        expect(tile.width * tile.height).toBeCloseTo((20_000 * tile.weight) / total);
        expect(Math.max(tile.x + tile.width - 200, tile.y + tile.height - 100)).toBeLessThan(1e-6);
        const overlap = (other) => Math.min(shared(tile, other, 'x', 'width'), shared(tile, other, 'y', 'height'));
        expect(tiles.filter((other) => overlap(other) > 1e-6)).toEqual([tile]);
      }
    });
    fc.assert(property, { seed: 1 });
  });

  it('mark the words that differ in a diff, and skip what is far from them', () => {
    const lines = Array.from({ length: 20 }, (_, n) => `line ${n}`).join('\n');
    const diff = diffLines({ before: `a = 1\n${lines}\nlast`, after: `a = 2\n${lines}` });
    expect(diff.map(({ kind }) => kind[0]).join('')).toBe('rasssgsssr');
    expect(diff[1].pieces).toEqual([
      { text: 'a = ', hit: false },
      { text: '2', hit: true },
    ]);
  });
});

describe('awkward graphs', () => {
  const linked = (count, parentsOf) =>
    Array.from({ length: count }, (_, n) => requirement(`N-${n}`, 'T', 'S', ...parentsOf(n).map((p) => `N-${p}`)));
  const SHAPES = {
    chain: (n) => (n > 0 ? [n - 1] : []),
    star: (n) => (n > 0 ? [0] : []),
    diamonds: (n) => (n > 1 ? [n - (n % 2) - 2, n - (n % 2) - 1] : []),
    cycle: (n) => (n > 0 ? [n - 1] : [5]),
  };

  it.each(Object.keys(SHAPES))('keep the pages of a %s linear', async (shape) => {
    const size = async (count) => {
      const { get } = await appOn(folder({ 'a.sdoc': document('A', linked(count, SHAPES[shape])) }));
      const pages = ['', '-TRACE', '-DEEP-TRACE'].map((screen) => `/project/a${screen}.html?page=all`);
      const texts = await Promise.all([...pages, '/graph.html?node=N-0', '/graph.html?node=N-9'].map(get));
      return texts.join('').length;
    };
    expect((await size(1200)) / (await size(300))).toBeLessThan(4.2);
  });

  it('draw a shared ancestor once', async () => {
    const nodes = linked(8, SHAPES.diamonds);
    const { get } = await appOn(
      folder({ 'a.sdoc': document('A', nodes.slice(0, 6)), 'b.sdoc': document('B', nodes.slice(6)) }),
    );
    const drawn = (await get('/project/b-DEEP-TRACE.html')).matchAll(/<div><a class="ref" href="a\.html#(N-\d)"/g);
    expect(Array.from(drawn, ([, id]) => id).sort()).toEqual(['N-0', 'N-1', 'N-2', 'N-3', 'N-4', 'N-5']);
  });
});
