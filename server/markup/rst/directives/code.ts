import { classed, element, type Piece } from '../../tree.js';
import { joinLines } from '../lines.js';
import { readRaw } from '../raw.js';
import { oneLine, report } from '../state.js';
import { badOption, type Call, type Directive, inlineOption, numberOption } from './directive.js';

function withCaption(piece: Piece, call: Call): Piece[] {
  const caption = inlineOption(call, 'caption');
  if (caption.length === 0) return [piece];
  return [classed('figure', 'listing', [element('figcaption', caption), piece])];
}

function firstNumber(call: Call): number | undefined {
  if (call.options.get('number-lines')) return numberOption(call, 'number-lines');
  return (
    numberOption(call, 'lineno-start') ??
    (['number-lines', 'linenos'].some((name) => call.options.has(name)) ? 1 : undefined)
  );
}

/** The lines that a list such as `1, 3-5` names. */
function stressedLines(call: Call): number[] | undefined {
  const list = call.options.get('emphasize-lines');
  if (list === undefined) return undefined;
  const ranges = list.split(',', 100).map((range) => /^(\d+)(?:-(\d+))?$/.exec(range.trim()));
  if (ranges.includes(null)) return badOption(call, 'emphasize-lines', 'a list such as 1, 3-5');
  const covers = (line: number) =>
    ranges.some((range) => line >= Number(range?.[1]) && line <= Number(range?.[2] ?? range?.[1]));
  return call.content.map((_, index) => index + 1).filter(covers);
}

const code: Directive = {
  argument: 'word',
  content: 'required',
  options: ['number-lines', 'linenos', 'lineno-start', 'emphasize-lines', 'caption', 'dedent', 'force'],
  run(call) {
    const { argument, content, line, state } = call;
    if (argument.includes(' ')) return 'Only the name of a language may follow the "::". The code goes below it.';
    if (content[0]?.number === line + 1) report(state, line + 1, 'A blank line is missing before the code.');
    const language = argument || (state.defaultLanguage ?? '');
    const numbers = { firstNumber: firstNumber(call), stressed: stressedLines(call) };
    return withCaption({ kind: 'code', text: joinLines(content), language, block: true, ...numbers }, call);
  },
};

/** A formula may have several rows, and `&` to line them up, without naming an environment for it. */
function aligned(tex: string): string {
  if (!tex.includes('\\\\') && !/(?<!\\)&/.test(tex)) return tex;
  if (/^\\begin\{(?:align|alignat|eqnarray|equation|gather|multline|CD)\*?\}/.test(tex)) return tex;
  const environment = /(?<!\\)&/.test(tex) ? 'aligned' : 'gathered';
  return `\\begin{${environment}}${tex.replace(/\\\\$/, '')}\\end{${environment}}`;
}

const math: Directive = {
  content: 'required',
  options: ['label', 'nowrap', 'no-wrap'],
  run({ content, options, line }) {
    const text = joinLines(content);
    const asWritten = options.has('nowrap') || options.has('no-wrap');
    const formulas = asWritten ? [text] : text.split(/\n{2,}/).map((tex) => aligned(tex.trim()));
    const children = formulas.map((tex): Piece => ({ kind: 'math', tex, block: true }));
    return [{ kind: 'equation', label: oneLine(options.get('label') ?? options.get('name') ?? ''), children, line }];
  },
};

/** Directives whose content is not reStructuredText. */
export const CODE_DIRECTIVES: Record<string, Directive> = {
  code,
  'code-block': code,
  sourcecode: code,
  math,
  mermaid: {
    content: 'required',
    options: ['caption', 'alt', 'align'],
    run: (call) => withCaption({ kind: 'mermaid', text: joinLines(call.content) }, call),
  },
  raw: {
    argument: 'word',
    content: 'required',
    substitution: 'allowed',
    run: ({ argument, content, state }) =>
      argument
        ? readRaw(argument, joinLines(content), content[0]?.number ?? 0, state)
        : 'The directive "raw" needs a format after the "::", such as html.',
  },
};
