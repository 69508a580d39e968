import { hunks, linesOf } from '../files/lines.js';
import type { Tag } from '../model/source.js';
import type { Replacement } from '../model/span.js';
import { endOfLine } from '../model/span.js';
import { continuation } from './comments.js';
import { withoutMargin } from './draft.js';
import { refuse } from './refusal.js';

const startOfLine = (text: string, offset: number): number =>
  offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;

/** What could end a comment or a docstring, or make the preprocessor join the next line of code to it. */
const DANGERS: [RegExp, string][] = [
  [/\*\/|\/\*/, 'would end or nest the comment'],
  [/"""|'''/, 'would end a docstring'],
  [/(?:\\|\?\?\/)[ \t]*$/m, 'at the end of a line would join the next line to the comment'],
];

/** Refuses text that could change the code around a comment. */
export function checkCommentText(text: string, field: string): void {
  for (const [pattern, effect] of DANGERS) {
    const found = pattern.exec(text)?.[0].trim();
    if (found) refuse(`${found} ${effect}. Write it another way.`, field);
  }
}

/** A value's lines after the first, as lines of the comment, each after a newline. */
const laterLines = (lines: string[], prefix: string): string =>
  lines.map((line) => `\n${(prefix + line).trimEnd()}`).join('');

/** A new tag with its value, to stand where a tag starts. */
export function renderTag(text: string, beside: Tag, name: string, value: string): string {
  const [first, ...rest] = value.split('\n');
  const prefix = continuation(text, beside.span.start);
  return rest.length ? `${name}:${laterLines([first as string, ...rest], prefix)}` : `${name}: ${first}`;
}

/** Takes a tag's lines out. One that shares a line with the comment's start or end leaves that. */
export function removeTag(text: string, { span }: Tag): Replacement {
  const [start, end] = [startOfLine(text, span.start), endOfLine(text, span.end)];
  const alone = !/\/\*|"""|'''|\[Doc/.test(text.slice(start, span.start)) && text.slice(span.end, end).trim() === '';
  return alone
    ? { start, end: Math.min(end + 1, text.length), text: '' }
    : { start: span.start, end: span.end, text: '' };
}

/** In the form that repeats the tag on each line, a change within one line stays on it. Any other rewrites them all. */
function rewriteRepeated(text: string, tag: Tag, value: string): Replacement[] {
  let head = 0;
  let tail = 0;
  const shorter = Math.min(tag.value.length, value.length);
  while (head < shorter && tag.value[head] === value[head]) head++;
  while (tail < shorter - head && tag.value.at(-1 - tail) === value.at(-1 - tail)) tail++;
  const inserted = value.slice(head, value.length - tail);
  let [offset, counted] = [tag.span.start, 0];
  for (const line of linesOf(text.slice(tag.span.start, tag.span.end))) {
    const part = line.slice(/^.*?SPDX-Req-\w+:_? ?/i.exec(line)?.[0].length ?? 0).replace(/\n$/, '');
    const from = tag.value.indexOf(part, counted);
    const start = offset + line.replace(/\n$/, '').length - part.length - from;
    counted = from + part.length;
    offset += line.length;
    if (from >= 0 && head >= from && tag.value.length - tail <= counted && !inserted.includes('\n')) {
      return [{ start: start + head, end: start + tag.value.length - tail, text: inserted }];
    }
  }
  const name = text.slice(tag.span.start, text.indexOf(':', tag.span.start));
  const lines = value.split('\n').flatMap((line, index, all) => {
    const parts = line.match(/.{1,60}(?= \S|$)|.+?(?= \S|$)/g) ?? [''];
    return parts.map((part, place) =>
      `${name}:${place === parts.length - 1 && index < all.length - 1 ? '_' : ''} ${part}`.trimEnd(),
    );
  });
  return [{ ...tag.span, text: lines.join(`\n${continuation(text, tag.span.start)}`) }];
}

/** Gives a tag a new text, in the style that it is written in. Lines that stay the same keep their bytes. */
export function rewriteTag(text: string, tag: Tag, value: string): Replacement[] {
  if (tag.lines) return rewriteRepeated(text, tag, value);
  const colon = text.indexOf(':', tag.span.start) + 1;
  const [rest = '', ...written] = text.slice(colon, tag.span.end).split('\n');
  const inline = rest.trim() !== '' || written.length === 0;
  const shown = withoutMargin(tag.value).split('\n');
  const [old, wanted] = [inline ? shown.slice(1) : shown, value.split('\n')];
  const first = inline ? (wanted.shift() as string) : undefined;
  const skipped = written.length - old.length;
  const sample = old.findIndex((line) => line.trim() !== '');
  const prefix =
    sample < 0
      ? continuation(text, tag.span.start)
      : (written[skipped + sample] as string).trimEnd().slice(0, -(old[sample] as string).trimEnd().length);
  // The offset of the newline before each line of the value.
  const offsets = [colon + rest.length];
  for (const line of written) offsets.push((offsets.at(-1) as number) + line.length + 1);
  const later = hunks(old, wanted, (line) => line.trimEnd()).map(({ from, to, items }) => ({
    start: offsets[skipped + from] as number,
    end: offsets[skipped + to] as number,
    text: laterLines(items, prefix),
  }));
  const opening =
    first !== undefined && first.trim() !== rest.trim()
      ? [{ start: colon, end: colon + rest.length, text: `${/^\s+/.exec(rest)?.[0] ?? ' '}${first}` }]
      : [];
  return [...opening, ...later];
}
