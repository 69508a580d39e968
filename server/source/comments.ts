import type { Comment } from './outline.js';
import { blank, type Range, startsLine } from './text.js';

/** What opens a line comment, with the characters that mark it as documentation. */
const LINE_OPENER = /^(?:\/\/+!?<?|#+|--+|;+|%+)/;

export function blockComment(source: string, { start, end }: Range): Comment {
  const raw = source.slice(start, end);
  let close = raw.length;
  if (raw.length >= 4 && raw.endsWith('*/')) for (close -= 2; close > 2 && raw[close - 1] === '*'; ) close--;
  const inner = raw.slice(0, close).replace(/^\/\*+!?<?|\n[^\S\n]*\*+/g, blank);
  return { start, end, text: inner.padEnd(raw.length), trailing: !startsLine(source, start) };
}

/** Makes comments of these ranges, which are in order. Line comments of one style on consecutive lines become one. */
export function readComments(source: string, ranges: readonly Range[], styleOf = (_raw: string) => ''): Comment[] {
  const comments: Comment[] = [];
  let run: { comment: Comment; style: string } | undefined;
  for (const { start, end } of ranges) {
    if (source.startsWith('/*', start)) {
      comments.push(blockComment(source, { start, end }));
      continue;
    }
    const raw = source.slice(start, end);
    const text = raw.replace(LINE_OPENER, blank);
    const style = styleOf(raw);
    if (run?.style === style && /^\n[^\S\n]*$/.test(source.slice(run.comment.end, start))) {
      run.comment.text += source.slice(run.comment.end, start) + text;
      run.comment.end = end;
    } else {
      const comment = { start, end, text, trailing: !startsLine(source, start) };
      comments.push(comment);
      run = comment.trailing ? undefined : { comment, style };
    }
  }
  return comments;
}
