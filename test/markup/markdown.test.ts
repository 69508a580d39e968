import { describe, expect, it } from 'vitest';
import { faults, html, marks, render, visibleText } from './support.js';

describe('Markdown', () => {
  it.each([
    [
      '# A b\n\n[up](#a-b) [node](#R-1)',
      '<h3 id="f1-a-b">A b</h3><p><a href="#f1-a-b">up</a> <a href="#R-1">node</a></p>',
    ],
    ['3. a\n4. ~~b~~', '<ol start="3"><li>a</li><li><del>b</del></li></ol>'],
    ['- [x] done', '<ul><li class="task">☑ done</li></ul>'],
    ['| a |\n|--:|', '<table><thead><tr><th class="align-right">a</th></tr></thead></table>'],
    ['See https://example.org/a_(b).', '<p>See <a href="https://example.org/a_(b)">https://example.org/a_(b)</a>.</p>'],
    ['It costs $5 or $6, not \\$x\\$.', '<p>It costs $5 or $6, not $x$.</p>'],
    ['<details>\n\n*a*\n\n</details>', '<details>\n<p><em>a</em></p></details>'],
    ['![Plan](https://example.org/a.png)', '<p><a class="remote-image" href="https://example.org/a.png">Plan</a></p>'],
  ])('renders %j', (text, expected) => {
    expect(html('Markdown', text)).toBe(expected);
    expect(faults('Markdown', text)).toEqual([]);
  });

  it.each(['$a_1 * b_2 * c$', 'So $$E = mc^2$$.', '$$\na\n- b\n=\nc\n$$', '```math\na\n```'])(
    'makes MathML of %j',
    (text) => {
      expect(render('Markdown', text)).toMatchObject({ math: true, html: expect.not.stringMatching(/\$|<em>|<ul>/) });
    },
  );

  it('finds local images, and no others', () => {
    const text = 'a\n![](<ä b.png>) ![](//example.org/a.png)\n<img src="c&amp;d%20e.png"> `![](no.png)`';
    expect(marks('Markdown', text)).toEqual([
      { kind: 'image', value: 'ä b.png', line: 1 },
      { kind: 'image', value: 'c&d e.png', line: 2 },
    ]);
  });

  it.each([
    ['a\nVec<T> b', 1, 'Vec<T> b'],
    ['[a](javascript:alert(1))', 0, 'a'],
    ['| a |\n|---|\n| b | lost |', 2, 'lost'],
    [`${'>'.repeat(200)} deep`, 0, 'deep'],
  ])('reports %j and still shows its text', (text, line, shown) => {
    expect(faults('Markdown', text)).toMatchObject([{ line }]);
    expect(visibleText(html('Markdown', text))).toContain(shown);
  });
});
