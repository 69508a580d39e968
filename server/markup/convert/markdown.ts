import { openTag } from '../escape.js';
import { guardMarkdownLine, type MarkdownContext, markdownInline, ticksFor } from './markdown-inline.js';
import { type Block, type Cell, hang, type Run } from './model.js';

const paragraph = (runs: readonly Run[], context: MarkdownContext): string =>
  markdownInline(runs, context, '\\\n')
    .split('\n')
    .map((line) => guardMarkdownLine(line.trim()))
    .join('\n');

/** A heading would open a node, so a title within a field is a bold line. */
const title = (runs: readonly Run[], context: MarkdownContext): string =>
  paragraph(
    runs.map((run) =>
      run.kind === 'text' && !run.styles.includes('strong') ? { ...run, styles: [...run.styles, 'strong'] } : run,
    ),
    context,
  );

const join = (...parts: string[]): string => parts.filter(Boolean).join('\n\n');

const quote = (text: string): string =>
  text
    ? text
        .split('\n')
        .map((line) => (line ? `> ${line}` : '>'))
        .join('\n')
    : '';

function fence(text: string, language: string): string {
  const ticks = ticksFor(text, 3);
  return `${ticks}${language.replace(/[`\s]/g, '')}\n${text}\n${ticks}`;
}

/** Between empty lines, Markdown works inside HTML. */
const inHtml = (tag: string, attributes: Record<string, number | undefined>, text: string): string =>
  text ? `${openTag(tag, attributes)}\n\n${text}\n\n</${tag}>` : `${openTag(tag, attributes)}</${tag}>`;

const fitsPipes = (rows: Cell[][]): boolean =>
  rows.every(
    (cells, row) =>
      cells.length === rows[0]?.length &&
      cells.every(
        ({ blocks, head, colspan, rowspan }) =>
          head === (row === 0) &&
          colspan * rowspan === 1 &&
          blocks.length < 2 &&
          blocks.every(({ kind }) => kind === 'paragraph'),
      ),
  );

function table(rows: Cell[][], context: MarkdownContext): string {
  if (fitsPipes(rows)) {
    const text = ({ blocks: [block] }: Cell): string =>
      block?.kind === 'paragraph'
        ? markdownInline(block.runs, context, '<br>').replaceAll('\n', ' ').replaceAll('|', '\\|')
        : '';
    const [head = [], ...body] = rows.map((cells) => cells.map(text));
    return [head, head.map(() => '---'), ...body].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
  }
  const span = (count: number) => (count > 1 ? count : undefined);
  const cell = ({ blocks, head, colspan, rowspan }: Cell): string =>
    inHtml(head ? 'th' : 'td', { colspan: span(colspan), rowspan: span(rowspan) }, writeMarkdown(blocks, context));
  return ['<table>', ...rows.flatMap((cells) => ['<tr>', ...cells.map(cell), '</tr>']), '</table>'].join('\n');
}

function list({ items, numbering, start }: Block & { kind: 'list' }, context: MarkdownContext): string {
  const texts = items.map((item) => writeMarkdown(item, context));
  if (numbering && numbering !== '1') {
    const opening = openTag('ol', { type: numbering, start: start === 1 ? undefined : start });
    return [opening, ...texts.map((text) => inHtml('li', {}, text)), '</ol>'].join('\n');
  }
  const tight = items.every(({ length }) => length < 2);
  return texts.map((text, index) => hang(numbering ? `${start + index}. ` : '- ', text)).join(tight ? '\n' : '\n\n');
}

function equation({ formulas, label }: Block & { kind: 'equation' }, context: MarkdownContext): string {
  const number = label ? context.equation(label) : undefined;
  return join(...formulas.map((tex) => fence(tex.trim(), 'math')), number ? `(${number})` : '');
}

function writeBlock(block: Block, context: MarkdownContext): string {
  const inner = 'blocks' in block ? writeMarkdown(block.blocks, context) : '';
  switch (block.kind) {
    case 'paragraph':
      return paragraph(block.runs, context);
    case 'heading':
      return title(block.runs, context);
    case 'list':
      return list(block, context);
    case 'definition':
      return join(title(block.term, context), quote(inner));
    case 'quote':
      return quote(inner);
    case 'admonition':
      return quote(join(title(block.title, context), inner));
    case 'table':
      return table(block.rows, context);
    case 'code':
      return fence(block.text, /^(?:math|mermaid)$/.test(block.language) ? '' : block.language);
    case 'mermaid':
      return fence(block.text, 'mermaid');
    case 'equation':
      return equation(block, context);
    case 'anchor':
      return `[ANCHOR: ${block.id}${block.title ? `, ${/[\]"]/.test(block.title) ? `"${block.title}"` : block.title}` : ''}]`;
    case 'place':
      return `${openTag('a', { id: block.name })}</a>`;
    case 'rule':
      return '***';
  }
}

export const writeMarkdown = (blocks: readonly Block[], context: MarkdownContext): string =>
  blocks
    .flatMap((block, index) => [
      // Two lists would run into one.
      block.kind === 'list' && blocks[index - 1]?.kind === 'list' ? '<!-- -->' : '',
      writeBlock(block, context),
    ])
    .filter(Boolean)
    .join('\n\n');
