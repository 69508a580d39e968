import { element, textOf } from '../tree.js';
import { parseInline } from './inline.js';
import { atMargin, isBlank, type Line } from './lines.js';
import { type BlockReader, faulty, normalName, type Read, report, type State } from './state.js';
import { columnWidth } from './width.js';

/** A shorter row of punctuation is ordinary text, unless it is as long as the title next to it. */
const SHORTEST_RULE = 4;

const isRule = (text: string): boolean => /^[!-/:-@[-`{-~]/.test(text) && text === text.charAt(0).repeat(text.length);

const fits = (title: Line, rule: string): boolean => title.indent + columnWidth(title.text) <= rule.length;

function heading(title: Line, rule: string, style: string, end: number, state: State): Read {
  if (!fits(title, rule)) report(state, title.number, 'The underline is shorter than its heading.');
  if (state.depth > 1) report(state, title.number, 'A heading cannot stand inside another block.');
  if (!state.headingStyles.includes(style)) state.headingStyles.push(style);
  const depth = state.headingStyles.indexOf(style);
  if (depth > (state.headings.at(-1)?.depth ?? -1) + 1) report(state, title.number, 'This heading skips a level.');
  const made = { ...element('h', parseInline(title.text, title.number, state)), depth };
  state.headings.push(made);
  state.targets.push({
    name: normalName(textOf(made.children)),
    to: { element: made },
    implicit: true,
    line: title.number,
  });
  return { pieces: [made], end };
}

/** A row of punctuation: a transition, or the overline of a heading. */
export const readRule: BlockReader = (lines, start, { text: rule, number }, state) => {
  if (!isRule(rule)) return undefined;
  const title = lines[start + 1];
  const long = rule.length >= SHORTEST_RULE;
  if (!title || isBlank(title)) {
    if (long && state.depth > 1) report(state, number, 'A transition cannot stand inside another block.');
    return long ? { pieces: [element('hr')], end: start + 1 } : undefined;
  }
  const under = atMargin(lines[start + 2]);
  if (under === rule && (long || fits(title, rule)))
    return heading(title, rule, `over${rule.charAt(0)}`, start + 3, state);
  if (!long) return undefined;
  const end = start + (isRule(under) ? 3 : 2);
  return { pieces: [faulty(lines.slice(start, end), 'This overline has no underline that matches it.', state)], end };
};

export const readHeading: BlockReader = (lines, start, title, state) => {
  const rule = atMargin(lines[start + 1]);
  if (!isRule(rule) || (rule.length < SHORTEST_RULE && !fits(title, rule))) return undefined;
  return heading(title, rule, rule.charAt(0), start + 2, state);
};
