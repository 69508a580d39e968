import { userClasses } from '../../names.js';
import { addClass, classed, element, type Piece } from '../../tree.js';
import { parseInline } from '../inline.js';
import { joinLines } from '../lines.js';
import { inlineLines, lineBlock, quotes } from '../paragraphs.js';
import { type Call, type Directive, inlineArgument, inlineOption, numberOption } from './directive.js';

const blocks = ({ content, state }: Call): Piece[] => state.blocks(content);

const admonition = (classes: string, title: Piece[], call: Call): Piece[] => [
  classed('div', classes, [classed('p', 'admonition-title', title), ...blocks(call)]),
];

const ADMONITIONS = 'Attention,Caution,Danger,Error,Hint,Important,Note,Tip,Warning,See also,To do'.split(',');

const titled = (title: string): [string, Directive] => {
  const name = title.toLowerCase().replace(' ', '');
  return [name, { content: 'required', run: (call) => admonition(`admonition ${name}`, [title], call) }];
};

const versionNote = (lead: string): Directive => ({
  argument: 'required',
  content: 'optional',
  run: (call) => admonition('admonition', [`${lead} version `, ...inlineArgument(call)], call),
});

const quotation: Directive = {
  content: 'required',
  run({ name, content, state }) {
    const made = quotes(content, state);
    for (const quote of made) addClass(quote, name);
    return made;
  },
};

function box(tag: string, call: Call): Piece[] {
  const subtitle = inlineOption(call, 'subtitle');
  const head = call.argument ? [classed('p', 'topic-title', inlineArgument(call))] : [];
  if (subtitle.length > 0) head.push(classed('p', 'topic-subtitle', subtitle));
  return [classed(tag, call.name, [...head, ...blocks(call)])];
}

/** Directives that hold ordinary text. */
export const BODY_DIRECTIVES: Record<string, Directive> = {
  ...Object.fromEntries(ADMONITIONS.map(titled)),
  admonition: {
    argument: 'required',
    content: 'required',
    run: (call) => admonition('admonition', inlineArgument(call), call),
  },
  versionadded: versionNote('Added in'),
  versionchanged: versionNote('Changed in'),
  deprecated: versionNote('Deprecated since'),
  topic: { argument: 'required', content: 'required', run: (call) => box('div', call) },
  sidebar: { argument: 'optional', content: 'required', options: ['subtitle'], run: (call) => box('aside', call) },
  rubric: { argument: 'required', run: (call) => [classed('p', 'rubric', inlineArgument(call))] },
  epigraph: quotation,
  highlights: quotation,
  'pull-quote': quotation,
  compound: { content: 'required', run: (call) => [classed('div', 'compound', blocks(call))] },
  container: {
    argument: 'optional',
    content: 'required',
    run: (call) => [classed('div', `container ${userClasses(call.argument) ?? ''}`.trim(), blocks(call))],
  },
  class: {
    argument: 'required',
    content: 'optional',
    run: (call) =>
      call.content.length > 0 ? [element('div', blocks(call), { class: userClasses(call.argument) })] : [],
  },
  'parsed-literal': {
    content: 'required',
    run: ({ content, state }) => [
      classed('pre', 'literal', parseInline(joinLines(content), content[0]?.number ?? 0, state)),
    ],
  },
  'line-block': {
    content: 'required',
    run({ content, state }) {
      const items = content.map((line) => ({ indent: line.indent, pieces: inlineLines([line], state) }));
      return [lineBlock(items, state.depth)];
    },
  },
  contents: {
    argument: 'optional',
    options: ['depth', 'local', 'backlinks'],
    run(call) {
      const title = call.argument ? inlineArgument(call) : call.options.has('local') ? [] : ['Contents'];
      const table = classed('nav', 'contents', title.length > 0 ? [classed('p', 'topic-title', title)] : []);
      call.state.contents.push({ element: table, levels: numberOption(call, 'depth') ?? Infinity });
      return [table];
    },
  },
};
