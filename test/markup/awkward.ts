import fc from 'fast-check';

const PARTS = [
  ...['word', 'Ünï', '日本', 'a', 'i.', '1.', '2)', ' ', ' ', ' ', '\n', '\n\n', '\n   ', '\t', '\u2028'],
  ...String.raw`* ** _ __ \ | : :: .. - -- + # > < & &amp; $ ~~ ! [ ] ( ) = ==== " ' / • —`.split(' '),
  ...['`', '``', '- ', '> ', '| ', '.. note:: ', '*em*', '**bold**', '``code``', '**Key**: ', 'https://example.org/a_'],
  ...'<b> </b> <i> </i> <sub> <code> </code> <br> <p> <ul><li> <ol\ttype="i"><li> <blockquote> <dl><dt> <dd> <hr> <h2> <pre> <table><tr><td> <td\trowspan="2"> <tr> <a\thref="x_"> </a>'.split(
    ' ',
  ),
];

/** Text made of what means something in one markup or another. */
export const awkwardText = fc
  .array(fc.constantFrom(...PARTS), { minLength: 1, maxLength: 14, size: 'max' })
  .map((parts) => parts.join(''))
  .filter((text) => text.trim() !== '' && !/^\s*(?:<<<|>>>)/m.test(text));
