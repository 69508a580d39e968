import { escapeHtml } from '../escape.js';
import { within } from '../libraries.js';
import { unixLines } from '../lines.js';
import { highlightC } from './c.js';
import { highlighter, loadLanguage } from './languages.js';

const LONGEST_CODE = 1_000_000;
const LONGEST_LINE = 5000;
const MAX_OPEN_SPANS = 50;

/** In milliseconds. It is far more than sound code needs: some grammars take quadratic time or worse on odd input. */
const timeLimit = (code: string): number => 500 + code.length / 200;

/** Closes the open spans at the end of each line and opens them again on the next. */
function balance(html: string): string[] | undefined {
  const open: string[] = [];
  const lines: string[] = [];
  for (const line of html.split('\n')) {
    const before = open.join('');
    for (let at = line.indexOf('<'); at >= 0; at = line.indexOf('<', at + 1)) {
      if (line[at + 1] === '/') open.pop();
      else open.push(line.slice(at, line.indexOf('>', at) + 1));
    }
    if (open.length > MAX_OPEN_SPANS) return undefined;
    lines.push(before + line + '</span>'.repeat(open.length));
  }
  return lines;
}

function highlight(code: string, language: string): string[] | undefined {
  try {
    if (language === 'c') return balance(highlightC(code));
    const run = () => highlighter().highlight(code, { language, ignoreIllegals: true }).value;
    return balance(within(timeLimit(code), run));
  } catch {
    return undefined;
  }
}

/**
 * Balanced HTML for each part of `code.split('\n')`. Code in an unknown language is only escaped, and so is code that
 * is too large or too slow to highlight.
 */
export function highlightLines(code: string, languageOrFileName: string): string[] {
  const text = unixLines(code);
  const lines = text.split('\n');
  const fits = text.length <= LONGEST_CODE && lines.every((line) => line.length <= LONGEST_LINE);
  const language = fits ? loadLanguage(languageOrFileName) : undefined;
  return (language === undefined ? undefined : highlight(text, language)) ?? lines.map(escapeHtml);
}
