import { info } from '../../model/diagnostic.js';
import { type Document, flattenEntries, MAX_NESTING, type Node, type Reading } from '../../model/document.js';
import { startOf } from '../../model/span.js';
import { withConflicts } from '../conflicts.js';
import { Cursor } from '../cursor.js';
import { inspectDocument } from '../marks.js';
import { newDocument } from '../reader.js';
import { warnOfBlanks } from '../tags.js';
import { proseNode, type Reader, readChapter } from './chapter.js';
import { type Chapter, type Outline, readOutline } from './outline.js';
import { readMeta } from './record.js';

const HEADER_KEYS = ['MID', 'UID', 'VERSION', 'DATE', 'CLASSIFICATION', 'PREFIX'];

/** A file with none of these is ordinary prose, such as a README, and is not held to the rules of the format. */
const holdsRequirements = (cursor: Cursor, { literal }: Outline): boolean =>
  literal.some(
    (skip, line) =>
      !skip &&
      /^\*\*(?:(?:UID|MID|Grammar|Statement)(?:\*\*:|:\*\*)|Type\*\*: (?:SECTION|TEXT|REQUIREMENT)\b)/i.test(
        cursor.lineAt(line),
      ),
  );

function readHeader(cursor: Cursor, document: Document, { line, column, title, from, to }: Chapter): void {
  if (title) document.header.push(cursor.lineField('TITLE', line, column, title));
  else cursor.report('error', 'missing-field', line, 'the document has no title');
  const meta = readMeta(cursor, from, to);
  const seen = new Set<string>();
  for (const field of meta ? [...(meta.type ? [meta.type] : []), ...meta.fields] : []) {
    const name = field.name.toUpperCase();
    if (seen.has(name)) cursor.report('error', 'repeated-field', field.span, `the document has ${field.name} twice`);
    else if (name === 'GRAMMAR') document.grammarImport = field;
    else if (HEADER_KEYS.includes(name)) document.header.push({ ...field, name });
    else document.metadata.push(field);
    seen.add(name);
  }
  if (meta?.relations) cursor.syntax(meta.relations.heading, "a document can't have relations", 'Give them to a node.');
  document.headerEnd = cursor.offset(meta?.end ?? from);
  document.entries = proseNode(cursor, meta ? cursor.nextFilled(meta.end) : from, to);
}

function readChapters(reader: Reader, document: Document, chapters: Chapter[], strict: boolean): void {
  const { cursor } = reader;
  const open: { level: number; node: Node }[] = [];
  let previous = 1;
  for (const chapter of chapters) {
    const { level, line } = chapter;
    if (strict && level === 1) cursor.syntax(line, 'a document has one top heading', 'Start this one with ##.');
    if (strict && level > previous + 1) {
      cursor.syntax(line, `this heading skips from level ${previous} to ${level}`, `Start it with ${previous + 1} #.`);
    }
    previous = level;
    while ((open.at(-1)?.level ?? 0) >= level) open.pop();
    const node = readChapter(reader, chapter);
    (open.at(-1)?.node ?? document).entries.push(node);
    for (const outer of open) {
      outer.node.composite = true;
      outer.node.span.end = node.span.end;
    }
    if (open.push({ level, node }) > MAX_NESTING) {
      cursor.report('error', 'limit', line, `nodes nest more than ${MAX_NESTING} deep; reading stops here`);
      return;
    }
  }
}

const LOOKALIKE =
  /^\s*(?:[-*+]\s+)?\*\*(?:(?:UID|MID|Relations)(?:\*\*:|:\*\*)|Type(?:\*\*:|:\*\*) *(?:Parent|Child|File)\b)/i;

/** An ID or a relation that is slightly misspelt or out of place is read as text, and would be lost without a word. */
function warnOfLookalikes(cursor: Cursor, { literal }: Outline, document: Document): void {
  const reported = new Set(cursor.diagnostics.map(({ line }) => line));
  for (const node of flattenEntries(document.entries)) {
    const heading = node.span.line - 2;
    for (const { value, valueSpan, markup, multiline } of node.kind === 'node' ? node.fields : []) {
      const explained = reported.has(heading + 1) || reported.has(heading + 2);
      const index =
        markup || multiline
          ? value.split('\n').findIndex((text, line) => !literal[valueSpan.line - 1 + line] && LOOKALIKE.test(text))
          : -1;
      if (index < 0 || explained) continue;
      const fix =
        'Write **UID**: and **Relations**: in the first block below a heading, with no empty line between them.';
      cursor.report(
        'warning',
        'not-a-requirement',
        valueSpan.line - 1 + index,
        'this looks like an ID or a relation, but is read as text',
        { fix },
      );
    }
  }
}

/** Empty lines that follow another, outside code. */
export function surplusBlanks(cursor: Cursor, literal: boolean[]): number[] {
  const isIndented = (line: number) => /^(?: {4}|\t)/.test(cursor.lineAt(line));
  const surplus: number[] = [];
  for (let line = 0; line < cursor.lines.length; line++) {
    const next = cursor.nextFilled(line);
    const inCode = literal[line] || (isIndented(line - 1) && isIndented(next));
    for (let blank = line === 0 ? 0 : line + 1; blank < next && !inCode; blank++) surplus.push(blank);
    line = next;
  }
  return surplus;
}

/** Whether a field's text has empty lines in a row outside its code, which StrictDoc doesn't read. */
export function hasSurplusBlanks(text: string): boolean {
  const cursor = new Cursor('', text);
  return surplusBlanks(cursor, readOutline(cursor).literal).length > 0;
}

export function readMarkdown(path: string, text: string): Reading<Document> {
  const cursor = new Cursor(path, text);
  const outline = readOutline(cursor);
  const strict = holdsRequirements(cursor, outline);
  const document = newDocument(path, 'markdown');
  if (!strict) document.prose = true;
  const [top] = outline.chapters;
  const first = cursor.nextFilled(0);
  if (top?.level !== 1 || top.line !== first) {
    const fix = 'Make "# Title" its first line.';
    if (!strict) {
      const message = "this file is not read as a document, since it doesn't start with a top heading";
      return { diagnostics: [info('not-a-document', startOf(path), message, { fix })] };
    }
    cursor.syntax(first, 'a Markdown document starts with its title', fix);
  }
  if (top?.level === 1) readHeader(cursor, document, top);
  const reader = { cursor, literal: outline.literal, hasGrammar: document.grammarImport !== undefined };
  readChapters(reader, document, outline.chapters.slice(top?.level === 1 ? 1 : 0), strict);
  if (strict) warnOfLookalikes(cursor, outline, document);
  const blanks = strict ? surplusBlanks(cursor, outline.literal) : [];
  for (const [index, line] of blanks.entries()) {
    if (blanks[index - 1] !== line - 1) warnOfBlanks(cursor, line, 'too many empty lines');
  }
  return { value: document, diagnostics: [...withConflicts(cursor), ...inspectDocument(document, 'Markdown')] };
}
