import { beforeAll, expect, it } from 'vitest';
import * as markup from '../../server/markup/index.js';
import { describeWith } from '../support/tools.js';
import { compareWithDocutils, findDocutils } from './docutils/outline.mjs';
import { RST_SAMPLES } from './samples.js';

describeWith('docutils', findDocutils(), 'RST beside docutils', () => {
  const names = Object.keys(RST_SAMPLES);
  let results = [];
  beforeAll(() => {
    results = compareWithDocutils(markup, Object.values(RST_SAMPLES));
  });

  it.each(names)('gives the same text and structure for %s', (name) => {
    const { ours, theirs } = results[names.indexOf(name)];
    expect(theirs.faulty).toBe(false);
    expect(ours).toEqual(theirs);
  });

  it('tells different texts and structures apart', () => {
    const texts = ['a b', 'a c', '*a* b', '- a b', '1. a b', '2. a b', '  a b', 'a\n\nb', '::\n\n a b', '::\n\n a  b'];
    const outlines = compareWithDocutils(markup, texts).map(({ theirs }) => theirs.outline);
    expect(new Set(outlines).size).toBe(texts.length);
  });
});
