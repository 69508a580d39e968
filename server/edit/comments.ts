import { wordsOf } from '../graph/tags.js';
import type { Tag } from '../model/source.js';
import type { Replacement } from '../model/span.js';

/** What must start another line of the comment that has a tag at this offset. */
export function continuation(text: string, offset: number): string {
  const before = text.slice(text.lastIndexOf('\n', offset - 1) + 1, offset);
  const opener = /\/\*[*!]?<?|[A-Za-z]{0,2}(?:"""|''')|\[Documentation\]|\/\/[/!]?<?/.exec(before);
  if (!opener) return before;
  const indent = before.slice(0, opener.index).replace(/\S/g, ' ');
  const rest = before.slice(opener.index + opener[0].length);
  if (opener[0].startsWith('//')) return indent + opener[0] + rest;
  if (opener[0].startsWith('/*')) return `${indent} * `;
  return opener[0].startsWith('[') ? `${indent}...${rest}` : indent;
}

/** Adds a tag on a line of its own before another, in the style of its comment. No other tag's value changes. */
export function insertTagBefore(text: string, next: Tag, name: string, value: string): Replacement {
  const { start } = next.span;
  return { start, end: start, text: `${name}: ${value}\n${continuation(text, start)}` };
}

/** Adds a tag after one whose value is a single word, such as an ID. */
export function insertTagAfter(text: string, previous: Tag, name: string, value: string): Replacement {
  const end = wordsOf(previous).at(-1)?.span.end ?? previous.valueSpan.end;
  return { start: end, end, text: `\n${continuation(text, previous.span.start)}${name}: ${value}` };
}

/** Sets a tag whose value is a single word, or is empty. */
export function setTag(text: string, tag: Tag, value: string): Replacement {
  const { start, end } = wordsOf(tag)[0]?.span ?? tag.valueSpan;
  return { start, end, text: /\s/.test(text[start - 1] ?? '') ? value : ` ${value}` };
}
