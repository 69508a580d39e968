import { describe, expect, it } from 'vitest';
import { wrapText } from '../../server/markup/index.js';

const LONG = 'one two three four five six seven';

describe.each(['RST', 'Markdown'])('wrapping %s', (markup) => {
  it.each([
    [`${LONG}\neight\n\n\nshort\nlines\n`, 'one two three four\nfive six seven eight\n\n\nshort\nlines\n'],
    [`- ${LONG}\n- b`, '- one two three four\n  five six seven\n- b'],
    [`10. ${LONG}`, '10. one two three\n    four five six\n    seven'],
    ['one two three [LINK: A B] four', 'one two three\n[LINK: A B] four'],
    ['- [LINK: A-VERY-LONG-NAME] one', '- [LINK: A-VERY-LONG-NAME]\n  one'],
    ['one two three fourth - five', 'one two three\nfourth - five'],
    ['one two three fourth 1. five', 'one two three\nfourth 1. five'],
    ['one two three fourth <<<', 'one two three\nfourth <<<'],
    ['one two three fourth **Key**: a', 'one two three\nfourth **Key**: a'],
    ['one two three fourth [/FREETEXT]', 'one two three\nfourth [/FREETEXT]'],
    [`${LONG}\n**Key**: a`, 'one two three four\nfive six seven\n**Key**: a'],
    ['ääää öööö üüüü 𝒜𝒜𝒜𝒜𝒜 b', 'ääää öööö üüüü 𝒜𝒜𝒜𝒜𝒜\nb'],
  ])('wraps %j', (text, expected) => {
    expect(wrapText(markup, text, 20)).toBe(expected);
  });
});

describe('wrapText', () => {
  it.each([
    ['RST', 'one two `a b <https://a.b>`_ c', 'one two\n`a b <https://a.b>`_\nc'],
    ['RST', `(iv) ${LONG}`, '(iv) one two three\n     four five six\n     seven'],
    ['Markdown', 'one two [a b](https://a.b) c', 'one two\n[a b](https://a.b) c'],
    ['Markdown', `${LONG}\n <<<`, 'one two three four\nfive six seven <<<'],
    ['Markdown', `${LONG}\\\n <<<`, 'one two three four\nfive six seven\\\n <<<'],
    ['Markdown', `- [ ] ${LONG}`, '- [ ] one two three\n      four five six\n      seven'],
    ['Markdown', `- a\n  - ${LONG}`, '- a\n  - one two three\n    four five six\n    seven'],
    ['Markdown', `${LONG}  \na\\\nb`, 'one two three four\nfive six seven  \na\\\nb'],
  ])('wraps %s %j', (markup, text, expected) => {
    expect(wrapText(markup, text, 20)).toBe(expected);
  });

  it.each([
    ['Text', LONG],
    ['HTML', LONG],
    ['Markdown', `${LONG} $a % b\nc$`],
    ...[`.. note:: ${LONG}`, `${LONG}::\n\n  ${LONG}`, `:a: ${LONG}`, `  ${LONG}`, `| ${LONG}`, `> ${LONG}`].map(
      (text) => ['RST', text],
    ),
    ['RST', `${LONG}\n${'='.repeat(40)}`],
    ['RST', `${LONG}\n  definition`],
    ...[`# ${LONG}`, `> ${LONG}`, `    ${LONG}`, `~~~\n${LONG}\n~~~`, `| ${LONG} |\n|-|`, `${LONG}\n===`].map(
      (text) => ['Markdown', text],
    ),
  ])('leaves %s %j alone', (markup, text) => {
    expect(wrapText(markup, text, 20)).toBe(text);
  });
});
