import { describe, expect, it } from 'vitest';
import { faults, html } from './support.js';

describe('raw HTML', () => {
  it.each([
    ['<p onclick="a()" style="color:red" hx-get="/a" data-id="R">a &copy; b < c', '<p>a © b &lt; c</p>'],
    [
      '<b id="top" class="ref node">a</b><a href="#top">b</a>',
      '<b id="f1-top" class="user-ref user-node">a</b><a href="#f1-top">b</a>',
    ],
    ['</div></td><td>a</td><li>b', ' a b'],
    ['<ul><li>a<li>b</ul>', '<ul><li>a</li><li>b</li></ul>'],
    ['<!DOCTYPE html><html><body>a<!-- [LINK: R] --></body></html>', 'a'],
    [
      '<IMG SRC=a.png onerror=a() srcset="//example.org/a 2x" width=20>',
      '<img src="assets/a.png" alt="a.png" width="20">',
    ],
    ['<img src="\\\\example.org\\a.png" alt="A">', '<a class="remote-image" href="\\\\example.org\\a.png">A</a>'],
    ['<a href="java&Tab;script&colon;a()">a</a>', '<a>a</a>'],
  ])('makes %j safe', (text, expected) => {
    expect(html('HTML', text)).toBe(expected);
  });

  it.each([
    ['a\n<script>alert(1)</script>b', 'a\nb'],
    ['a\n<iframe src="x"></iframe>', 'a\n&lt;iframe src="x"&gt;&lt;/iframe&gt;'],
    ['a\n<a href=" JaVa&#9;Script:a()">b</a>', 'a\n<a>b</a>'],
  ])('reports %j', (text, expected) => {
    expect(html('HTML', text)).toBe(expected);
    expect(faults('HTML', text)).toMatchObject([{ line: 1 }]);
  });

  it('keeps every row of a long table whose end tags are left out', () => {
    expect(html('HTML', `<table>${'<tr><td><b>a<td>b'.repeat(500)}</table>`).match(/<tr>/g)).toHaveLength(500);
  });
});

describe('Text', () => {
  it('is only escaped', () => {
    expect(html('Text', '<b>*a*</b>\n  &amp;\n')).toBe(
      '<div class="plain-text">&lt;b&gt;*a*&lt;/b&gt;\n  &amp;amp;</div>',
    );
  });
});
