import { describe, expect, it } from 'vitest';
import { RST_SAMPLES } from './samples.js';
import { faults, html, marks, render, visibleText } from './support.js';

describe('RST', () => {
  it.each([
    ['A\n=\n\nB\n-', '<h3 id="f1-a">A</h3><h4 id="f1-b">B</h4>'],
    ['a_\n\n.. _a:', '<p><a href="#f1-a">a</a></p><span id="f1-a"></span>'],
    ['.. container:: node\n\n   a', '<div class="container user-node"><p>a</p></div>'],
    ['.. image:: a b.*\n   :width: 2in\n   :scale: 50', '<div><img src="assets/a b.*" alt="a b.*" width="96"></div>'],
    ['.. image:: missing.png', '<div><span class="broken">[Missing image: missing.png]</span></div>'],
    ['a |br| b\n\n.. |br| raw:: html\n\n   <br/>', '<p>a <br /> b</p>'],
    ['.. raw:: html\n\n   <details>\n\na\n\n.. raw:: html\n\n   </details>', '<details><p>a</p></details>'],
    ['.. sectnum::\n   :start: 4\n\nA\n=\n\nB\n-', '<h3 id="f1-a">4 A</h3><h4 id="f1-b">4.1 B</h4>'],
    [':abbr:`PLC (controller)` :kbd:`Esc`', '<p><abbr title="controller">PLC</abbr> <kbd>Esc</kbd></p>'],
    [':rfc:`2119`', '<p><a href="https://www.rfc-editor.org/rfc/rfc2119.html">RFC 2119</a></p>'],
  ])('renders %j', (text, expected) => {
    expect(html('RST', text)).toBe(expected);
    expect(faults('RST', text)).toEqual([]);
  });

  it('prefixes every id, and leads each local link to one', () => {
    const page = html('RST', RST_SAMPLES.footnotes + RST_SAMPLES['links and targets'].replace(/^/, '\n'));
    const ids = [...page.matchAll(/ id="(.*?)"/g)].map(([, id]) => id);
    const hrefs = [...page.matchAll(/ href="#(.*?)"/g)].map(([, id]) => id);
    expect(ids.filter((id) => id.startsWith('f1-'))).toEqual([...new Set(ids)]);
    expect(hrefs).toHaveLength(9);
    expect(ids).toEqual(expect.arrayContaining(hrefs));
  });

  it('takes the options of a Sphinx code block', () => {
    expect(html('RST', '.. code-block:: c\n   :caption: Main\n   :emphasize-lines: 2\n\n   a;\n   return;')).toBe(
      '<figure class="listing"><figcaption>Main</figcaption><pre class="code" data-language="c"><code>a;\n' +
        '<mark><span class="hljs-keyword">return</span>;</mark></code></pre></figure>',
    );
  });

  it.each([
    ['a\nb *open', 1, 'never closed', '*open'],
    ['a ``open', 0, 'never closed', '``open'],
    ['a\nword_ b', 1, 'named "word"', 'word_'],
    ['a__', 0, 'anonymous', 'a__'],
    ['a_\n\n.. _a: b_\n.. _b: a_', 0, 'circle', 'a'],
    ['a [2]_', 0, 'No footnote', '[2]'],
    ['a |b|', 0, 'not defined', '|b|'],
    ['|a|\n\n.. |a| replace:: x |a|', 2, 'contains itself', 'x |a|'],
    [':strnog:`a`', 0, 'Did you mean strong?', ':strnog:`a`'],
    ['a\n\n.. ntoe:: body', 2, 'Did you mean note?', '.. ntoe:: body'],
    ['.. image:: a.png\n   :widht: 3', 1, 'Did you mean width?', ''],
    ['.. note::', 0, 'needs content', '.. note::'],
    ['.. code:: c\n   int a;', 1, 'blank line', 'int a;'],
    ['.. include:: secret.txt', 0, 'cannot read files', 'secret.txt'],
    ['.. raw:: html\n   :file: secret.txt', 0, 'cannot read files', 'secret.txt'],
    ['.. csv-table::\n   :url: https://example.org/a', 0, 'cannot read files', 'example.org'],
    ['.. csv-table::\n\n   "open, b', 0, 'malformed', '"open, b'],
    ['.. list-table:: T\n\n   text', 0, 'bullet list', 'text'],
    ['.. list-table::\n\n   * - a\n     - b\n   * - c', 0, 'Row 2', 'abc'],
    ['- a\nb', 1, 'blank line', 'ab'],
    ['a\nb\n  c', 2, 'indented', 'c'],
    ['a::\n\nb', 0, 'literal block', 'a:b'],
    ['Long title\n=====', 0, 'underline', 'Long title'],
    ['=====\nTitle\n-----', 0, 'overline', 'Title'],
    ['+---+\n| long |\n+---+', 1, '8 columns wide, not 5', '| long |'],
    ['+---+---+\n| a   b |\n+---+- -+', 2, 'bottom border', 'a   b'],
    ['==  ==\na   b\nlong c\n==  ==', 2, 'between two columns', 'long c'],
    ['`a <javascript:alert(1)>`__', 0, 'not linked', 'a'],
    [`${'- '.repeat(100)}deep`, 0, 'nested', 'deep'],
  ])('reports %j and still shows its text', (text, line, message, shown) => {
    expect(faults('RST', text)).toEqual([{ line, message: expect.stringContaining(message) }]);
    expect(visibleText(html('RST', text))).toContain(shown);
  });

  it('stops substitutions that multiply', () => {
    const levels = Array.from({ length: 9 }, (_, n) => `.. |s${n}| replace:: ${`|s${n + 1}| `.repeat(20)}`);
    const text = `|s0|\n\n${levels.join('\n')}\n.. |s9| replace:: x`;
    expect(html('RST', text).length).toBeLessThan(200_000);
    expect(faults('RST', text)[0].message).toContain('too large');
  });
});

describe('maths and diagrams in RST', () => {
  it('numbers a labelled equation and cites it', () => {
    const text = 'See :eq:`mass`, :eq:`missing`.\n\n.. math:: E = mc^2\n   :label: mass\n';
    expect(marks('RST', text)).toEqual([
      { kind: 'equation-link', value: 'mass', line: 0 },
      { kind: 'equation-link', value: 'missing', line: 0 },
      { kind: 'equation', value: 'mass', line: 2 },
    ]);
    expect(html('RST', text)).toMatch(/href="#eq-mass">\(7\).*"broken".*\(missing\).*id="eq-mass".*<msup>.*\(7\)/);
  });

  it.each([
    [':math:`\\alpha < 1`', 1],
    ['.. math::\n\n   a &= b \\\\\n\n   c = d \\\\ e', 2],
    ['.. math::\n   :no-wrap:\n\n   \\begin{eqnarray}\n   a & = & b\n   \\end{eqnarray}', 1],
    ['.. raw:: latex html\n   $$\n   a < b\n   $$', 1],
  ])('makes MathML of %j', (text, count) => {
    const result = render('RST', text);
    expect(result).toMatchObject({ math: true, mermaid: false });
    expect(result.html.match(/<math/g)).toHaveLength(count);
    expect(faults('RST', text)).toEqual([]);
  });

  it.each(['\\frac{<b>', '\\href{javascript:a}{b}', '\\def\\a#1{\\a{#1#1}}\\a x'])('shows %s as its source', (tex) => {
    const result = render('RST', `:math:\`${tex}\``);
    expect(result).toMatchObject({ math: false, html: expect.stringContaining('<code class="broken"') });
    expect(visibleText(result.html)).toBe(tex);
  });

  it('prefixes the id of a TeX label', () => {
    expect(html('RST', '.. math:: \\begin{align}a\\label{main}\\end{align}')).toContain(' id="f1-main"');
  });

  it.each([
    ['RST', '.. mermaid::\n\n   A --> B'],
    ['RST', '.. raw:: html\n\n   <pre class="mermaid">\n   A --> B\n   </pre>'],
    ['Markdown', '```mermaid\nA --> B\n```'],
    ['HTML', '<div class="mermaid">A --&gt; B</div>'],
  ])('passes on a diagram from %s %j', (markup, text) => {
    expect(render(markup, text)).toEqual({ html: '<pre class="mermaid">A --&gt; B</pre>', math: false, mermaid: true });
  });
});
