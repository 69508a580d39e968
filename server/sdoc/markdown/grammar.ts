import type { Field, Reading } from '../../model/document.js';
import type { Element, Grammar } from '../../model/grammar.js';
import { withConflicts } from '../conflicts.js';
import { Cursor, quote } from '../cursor.js';
import {
  addElement,
  addFieldRule,
  addRelationRule,
  checkElements,
  reportGrammar,
  setProperties,
} from '../grammar-rules.js';
import { type Chapter, modelName, pairAt, readOutline } from './outline.js';

/** A chapter's `**Human title**: …` lines, under the names that an .sgra file gives them. */
function propertiesOf(cursor: Cursor, { from, to }: Chapter): Field[] {
  const properties: Field[] = [];
  for (let line = from; line < to; line++) {
    const pair = pairAt(cursor, line);
    const name = pair?.name.toUpperCase().replaceAll(' ', '_');
    if (pair && name) properties.push({ ...pair, name: name === 'COMPOSITE' ? 'IS_COMPOSITE' : name });
  }
  return properties;
}

export function readMarkdownGrammar(path: string, text: string): Reading<Grammar> {
  const cursor = new Cursor(path, text);
  const { chapters } = readOutline(cursor);
  const titled = chapters[0]?.level === 1 && chapters[0].line === cursor.nextFilled(0);
  if (!titled) cursor.syntax(cursor.nextFilled(0), 'a Markdown grammar starts with "# Title"');
  const elements: Element[] = [];
  let element: Element | undefined;
  for (const chapter of chapters.slice(chapters[0]?.level === 1 ? 1 : 0)) {
    const [, kind = chapter.title, name = ''] = /^(\w+):\s*(.+)$/.exec(chapter.title) ?? [];
    const heading = `${'#'.repeat(chapter.level)} ${kind}${name && ':'}`;
    const span = cursor.lineSpan(chapter.line, chapter.to);
    const properties = propertiesOf(cursor, chapter);
    if (heading === '## Element:') {
      element = addElement(cursor, elements, name, span);
      setProperties(cursor, element, properties);
    } else if (element && heading === '### Field:') {
      addFieldRule(cursor, element, modelName(name), properties, span);
    } else if (element && heading === '#### Relation:') {
      addRelationRule(cursor, element, cursor.lineField('Relation', chapter.line, 0, name), properties, span);
    } else if (!element || heading !== '### Relations') {
      const fix = 'Use "## Element: NAME", and below it "### Field: NAME", "### Relations" and "#### Relation: TYPE".';
      reportGrammar(cursor, span, `a grammar has no heading ${quote(cursor.lineAt(chapter.line))} here`, fix);
    }
  }
  const span = cursor.lineSpan(0, cursor.lines.length);
  checkElements(cursor, elements, span);
  return { value: { path, elements, span }, diagnostics: withConflicts(cursor) };
}
