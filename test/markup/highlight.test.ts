import { describe, expect, it } from 'vitest';
import { highlightLines } from '../../server/markup/index.js';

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
