import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { escapeHtml, highlightLines } from '../../server/markup/index.js';

describe('highlightLines', () => {
  it('balances a span that crosses lines', () => {
    expect(highlightLines('/* a\r\n<b> */\n', 'c')).toEqual([
      '<span class="hljs-comment">/* a</span>',
      '<span class="hljs-comment">&lt;b&gt; */</span>',
      '',
    ]);
  });

  it.each([
    ['return', 'src/ring.H', 'keyword'],
    ['def a(): pass', 'Python', 'keyword'],
    ['fn a() {}', 'lib.rs', 'keyword'],
    ['# a', 'drivers/Makefile', 'comment'],
    ['[[SECTION]]', 'strictdoc', 'keyword'],
    ['UID: R-1', 'a.sdoc', 'attr'],
  ])('highlights %j as %s', (code, language, scope) => {
    expect(highlightLines(code, language)[0]).toContain(`class="hljs-${scope}"`);
  });

  it.each(['', 'text', 'nothing', '../core', 'constructor'])('only escapes for %j', (language) => {
    expect(highlightLines('return <a>', language)).toEqual(['return &lt;a&gt;']);
  });

  it('only escapes code with a huge line', () => {
    expect(highlightLines(`return\n${'a'.repeat(10_000)}`, 'c')[0]).toBe('return');
  });
});

describe('C', () => {
  const scoped = (code) =>
    [
      ...highlightLines(code, 'c')
        .join('\n')
        .matchAll(/<span class="hljs-(\w+)">([^<]*)/g),
    ].map(([, scope, text]) => `${scope} ${text}`);

  it('tells directives, types, names of functions, literals and comments apart', () => {
    expect(
      scoped('#include <a.h>\nstatic size_t f(int n)\n{\n\treturn g("/*", \'"\', 1.5e-3f, NULL); // if\n}'),
    ).toEqual([
      'meta #include',
      'string &lt;a.h&gt;',
      'type static',
      'type size_t',
      'title f',
      'type int',
      'keyword return',
      'string &quot;/*&quot;',
      'string &#39;&quot;&#39;',
      'number 1.5e-3f',
      'literal NULL',
      'comment // if',
    ]);
  });

  it('keeps every character, and lets no markup through', () => {
    const piece = fc.constantFrom(...'"\'\\\n<>&#{}(*/. 1e', '/*', '*/', '//', 'include', 'if', '<b>');
    const property = fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
      const html = highlightLines(pieces.join(''), 'c').join('\n');
      expect(html.replace(/<span class="hljs-\w+">|<\/span>/g, '')).toBe(escapeHtml(pieces.join('')));
    });
    fc.assert(property, { seed: 4, numRuns: 2000 });
  });
});
