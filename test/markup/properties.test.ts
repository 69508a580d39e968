import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { inspectMarkup, wrapText } from '../../server/markup/index.js';
import { MARKUPS } from '../../server/model/markup.js';
import { MARKDOWN_SAMPLES, RST_SAMPLES } from './samples.js';
import { html, visibleText } from './support.js';

const RUNS = { seed: 20_240_611, numRuns: 500 };

const SYNTAX = [
  ...'* ** ` `` _ __ | \\ : :: .. - + = # > < [ ] ( ) $ $$ " & 1. a) --- ==== +---+ ``` <<< 水 \0 \ud800'.split(' '),
  ...[
    ' ',
    '   ',
    '\t',
    '\n',
    '\n\n',
    '\n   ',
    '\n- ',
    '\r\n',
    '[LINK: R-1]',
    '[LINK:',
    '\n[ANCHOR: A-1]\n',
    '**Key**:',
  ],
];

const ATTACKS = [
  ...['<script>alert(1)</script>', '<script>', '<img src=x onerror=alert(1)>', '<svg onload=alert(1)>', '<!--', '-->'],
  ...['" onclick="alert(1)', "' onclick='alert(1)", '<a href="javascript:alert(1)">', '[a](javascript:alert(1))'],
  ...['`a <javascript:alert(1)>`_', '<img src="https://example.org/a.png">', '![a](//example.org/a.png)', '</div>'],
  ...['\n\n.. raw:: html\n\n   ', '\n\n.. image:: ', '\n   :alt: ', '\n   :class: ', '\n\n.. code:: ', '<b id="page">'],
  ...['<math><mtext><table><style>', '<iframe srcdoc="a">', ':math:`\\text{<script>}`', '$\\color{"><script>}a$'],
];

const edit = fc.record({ at: fc.nat(), cut: fc.nat(6), insert: fc.constantFrom('', ...SYNTAX, ...ATTACKS) });

const mutated = (samples) =>
  fc.tuple(fc.constantFrom(...samples), fc.array(edit, { maxLength: 10 })).map(([sample, edits]) =>
    edits.reduce((text, { at, cut, insert }) => {
      const start = at % (text.length + 1);
      return text.slice(0, start) + insert + text.slice(start + cut);
    }, sample),
  );

const joined = (parts, separator) =>
  fc.array(fc.constantFrom(...parts), { maxLength: 40, size: 'max' }).map((chosen) => chosen.join(separator));

const anyText = (markup) =>
  fc.oneof(
    mutated(markup === 'RST' ? Object.values(RST_SAMPLES) : MARKDOWN_SAMPLES),
    joined([...SYNTAX, ...ATTACKS, 'a'], ''),
  );

const TAG = /<(\/?)([a-z][a-z\d]*)((?: [\w:-]+(?:="[^"<>]*")?)*)(?: \/)?>/g;
const VOID = ['br', 'col', 'hr', 'img', 'wbr'];
const ACTIVE = ['script', 'style', 'svg', 'iframe', 'object', 'embed', 'form', 'input', 'link', 'meta', 'base'];

function expectHarmless(page) {
  expect(page.replace(TAG, '')).not.toMatch(/[<>]/);
  const open = [];
  for (const [, slash, tag, attributes] of page.matchAll(TAG)) {
    expect(ACTIVE).not.toContain(tag);
    if (slash) expect(open.pop()).toBe(tag);
    else if (!VOID.includes(tag)) open.push(tag);
    for (const [, name, value = ''] of attributes.matchAll(/ ([\w:-]+)(?:="([^"]*)")?/g)) {
      expect(name).not.toMatch(/^(?:on|hx-|srcset)/);
      if (name === 'href') expect(value.replace(/\s/g, '')).not.toMatch(/^(?:javascript|data|vbscript):/i);
      if (name === 'src') expect(value).toMatch(/^assets\//);
      if (name === 'id' && !/class="(?:anchor|equation)"/.test(attributes)) expect(value).toMatch(/^f1-/);
    }
  }
  expect(open).toEqual([]);
}

describe.each(MARKUPS)('any %s', (markup) => {
  it('renders to balanced HTML with no script, no unescaped text and nothing from another host', () => {
    fc.assert(
      fc.property(anyText(markup), (text) => expectHarmless(html(markup, text))),
      RUNS,
    );
  });

  it('shows exactly the links and anchors that it reports, each on a line that has it', () => {
    fc.assert(
      fc.property(anyText(markup), (text) => {
        const { marks, faults } = inspectMarkup(markup, text);
        const page = html(markup, text);
        const lines = text.split(/\r\n?|\n/);
        const shown = { link: /<a class="ref"[^>]* data-id="(.*?)"/g, anchor: /<span class="anchor" id="(.*?)"/g };
        for (const [kind, pattern] of Object.entries(shown)) {
          const reported = marks.filter((mark) => mark.kind === kind);
          const ids = [...page.matchAll(pattern)].map(([, id]) => id);
          expect(new Set(ids)).toEqual(new Set(reported.map(({ value }) => value)));
          for (const { line } of reported) expect(lines[line]).toContain(`[${kind.toUpperCase()}:`);
        }
        for (const { line } of faults) expect(lines[line]).toBeDefined();
      }),
      RUNS,
    );
  });
});

it('shows any Text as it is', () => {
  fc.assert(
    fc.property(fc.string(), (text) => {
      expect(visibleText(html('Text', text))).toBe(text.trimEnd());
    }),
    RUNS,
  );
});

describe.each(['RST', 'Markdown'])('wrapping any %s', (markup) => {
  const words = ['pump', 'shall', 'stop', 'a', '*two words*', '`a b`', '[LINK: A B]', '[a b](c)', '$a + b$', '<b>'];
  const prose = joined([...words, ...words, ...words, ...SYNTAX.filter((part) => part !== '\r\n')], ' ');
  const rendering = (text) => html(markup, text).replace(/[ \n]+/g, ' ');

  it('is idempotent and keeps the rendering', () => {
    let changed = 0;
    fc.assert(
      fc.property(fc.oneof(prose, anyText(markup)), fc.integer({ min: 10, max: 60 }), (text, width) => {
        const wrapped = wrapText(markup, text, width);
        if (wrapped !== text) changed++;
        expect(wrapText(markup, wrapped, width)).toBe(wrapped);
        expect(rendering(wrapped)).toBe(rendering(text));
        const special = (of) => of.match(/^(?:<<<|\*\*Key\*\*:)/gm)?.length ?? 0;
        expect(special(wrapped)).toBeLessThanOrEqual(special(text));
      }),
      RUNS,
    );
    expect(changed).toBeGreaterThan(RUNS.numRuns / 5);
  });
});
