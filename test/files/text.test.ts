import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decode } from '../../server/files/decode.js';
import { replaceInText, splice } from '../../server/files/splice.js';
import { SAVED_AS } from '../support/projects.js';

const ENCODED = Object.entries(SAVED_AS).filter(([name]) => !name.includes('final'));

describe('decoding', () => {
  it('reads Windows-1252 with its curly quotes and euro sign, and says where', () => {
    const { text, diagnostics } = decode('a', Buffer.from('one\ntw\x93o\x94 \x80 \xe9\n', 'latin1'));
    expect(text).toBe('one\ntw“o” € é\n');
    expect(diagnostics).toMatchObject([{ severity: 'warning', code: 'encoding', line: 2, column: 3 }]);
  });

  it('keeps the UTF-8 lines of a file that has one line in Windows-1252', () => {
    expect(decode('a', Buffer.concat([Buffer.from('Größe\n'), Buffer.from('caf\xe9\n', 'latin1')])).text).toBe(
      'Größe\ncafé\n',
    );
  });

  it('reads a stray zero byte as a space, and says where', () => {
    const { text, diagnostics } = decode('a', Buffer.from(`${'word '.repeat(20)}\nab\0\n`));
    expect([text.slice(-5), diagnostics]).toMatchObject(['\nab \n', [{ severity: 'warning', line: 2, column: 3 }]]);
  });

  it.each([
    ['an image', Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 0x0d])],
    ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x41, 0, 0, 0])],
    ['cut-off UTF-16', Buffer.from([0xff, 0xfe, 0x41, 0, 0x42])],
  ])('refuses %s', (_, bytes) => {
    expect(decode('a', bytes)).toMatchObject({ binary: true, diagnostics: [{ severity: 'error', code: 'encoding' }] });
  });
});

describe('splicing', () => {
  const words = fc.array(fc.constantFrom('a', 'bc ', 'é', '漢', '😀', 'd\n'), { maxLength: 12 });

  it.each(ENCODED)('changes only its span in a file saved %s', (_, save) => {
    const property = fc.property(words, words, words, words, (before, old, fresh, after) => {
      const [head, tail] = [`first line of it\n${before.join('')}`, `${after.join('')}last line of it\n`];
      const text = head + old.join('') + tail;
      const bytes = save(text);
      const change = { start: head.length, end: text.length - tail.length, text: fresh.join('') };
      const result = splice('a', bytes, [change]);
      expect(decode('a', result).text).toBe(replaceInText(text, [change]));
      const kept = save(head).length;
      expect(result.subarray(0, kept)).toEqual(bytes.subarray(0, kept));
      expect(result.subarray(-10)).toEqual(bytes.subarray(-10));
      expect(splice('a', bytes, [])).toEqual(bytes);
    });
    fc.assert(property, { seed: 11, numRuns: 150 });
  });

  it('gives new lines the ending of the line that they start on', () => {
    const result = splice(
      'a',
      Buffer.from('a\r\nb\nc'),
      [0, 2, 5].map((at) => ({ start: at, end: at, text: 'x\n' })),
    );
    expect(result.toString()).toBe('x\r\na\r\nx\nb\ncx\n');
  });

  it('keeps bytes that Windows-1252 leaves undefined, and refuses a character that it lacks', () => {
    const bytes = Buffer.from('\x81\xe9 old\n', 'latin1');
    expect(splice('a', bytes, [{ start: 3, end: 6, text: '€' }]).toString('latin1')).toBe('\x81\xe9 \x80\n');
    expect(() => splice('a', bytes, [{ start: 3, end: 6, text: '漢' }])).toThrow('Save it as UTF-8');
  });
});
