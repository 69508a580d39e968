/*
 * Brings our HTML and docutils' tree to one form: the nesting of blocks and inline markup, all text, the kind and start
 * of lists, the spans of cells, heading levels, and the addresses of links and images.
 *
 * What is normalised, and so not compared:
 * - white space outside literal blocks, classes, ids, highlighting, image sizes, column widths, th against td;
 * - the place that a link within the field leads to;
 * - a remote image, which we show as a link, counts as an image;
 * - what a formula holds, and the number of an equation;
 * - docutils' own error messages: only whether each side finds a fault is compared;
 * - a LINK stays as its text, and docutils gets an empty comment for an ANCHOR, since it knows neither.
 * Docutils is taught Sphinx's :eq: role and the options of its math directive.
 */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

const PYTHONS = ['/usr/bin/python3', 'python3'];

export const findDocutils = () => PYTHONS.find((python) => spawnSync(python, ['-c', 'import docutils']).status === 0);

const CONTEXT = {
  link: (id) => ({ href: '#', title: `[LINK: ${id}]` }),
  image: (path) => path,
  equation: () => ({ number: 1, href: '#', id: 'equation' }),
  idPrefix: 'x-',
  headingLevel: 1,
};

const SAME = new Set(
  `p ul li dl dt dd pre blockquote code em strong cite sub sup abbr hr table caption thead tbody tr figure
   h1 h2 h3 h4 h5 h6`.split(/\s+/),
);
const BY_CLASS = new Set('admonition line-block line footnote legend topic sidebar compound container'.split(' '));
const VOID = new Set(['br', 'col', 'hr', 'img']);
const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'", '#x27': "'" };

const decode = (html) => html.replace(/&(amp|lt|gt|quot|#39|#x27);/g, (_, name) => ENTITIES[name]);

function nameOf(tag, { class: classes = '', ...attributes }, parent) {
  const [first] = classes.split(' ');
  if (tag === 'code' && parent === 'pre') return undefined;
  if (SAME.has(tag)) return tag;
  if (BY_CLASS.has(first)) return first;
  if (first === 'contents') return 'topic';
  if (tag === 'ol') return `ol ${attributes.type ?? 1} ${attributes.start ?? 1}`;
  if (tag === 'td' || tag === 'th') return `cell ${attributes.colspan ?? 1} ${attributes.rowspan ?? 1}`;
  if (tag === 'img') return `img ${attributes.src}`;
  if (first === 'remote-image') return `img ${attributes.href ?? attributes.title}`;
  if (tag === 'a' && first !== 'ref') return `a ${attributes.href.replace(/^#x-.*/, '#')}`;
  return { 'x-math': 'math', 'x-eq': 'equation_link' }[tag];
}

function tokensOf(html) {
  const simple = html
    .replace(/<math.*?<\/math>/gs, '<x-math></x-math>')
    .replace(/<a class="equation-number".*?<\/a>/g, '')
    .replace(/<a class="equation-ref".*?<\/a>/g, '<x-eq></x-eq>')
    .replace(/(<\w+ class="remote-image"[^>]*>)[^<]*/g, '$1');
  const tokens = [];
  const open = [];
  for (const [found, slash, tag, rest] of simple.matchAll(/<(\/?)([\w-]+)([^>]*)>|[^<]+/g)) {
    if (tag === undefined) tokens.push(['text', decode(found)]);
    else {
      if (!slash) {
        const pairs = [...rest.matchAll(/([\w-]+)="([^"]*)"/g)].map(([, name, value]) => [name, decode(value)]);
        open.push(nameOf(tag, Object.fromEntries(pairs), open.at(-1)));
        if (open.at(-1)) tokens.push(['open', open.at(-1)]);
      }
      const closed = (slash || VOID.has(tag)) && open.pop();
      if (closed) tokens.push(['close', closed]);
    }
  }
  return tokens;
}

const INLINE = /^(?:a|code|em|strong|cite|sub|sup|abbr|img|math|equation_link)(?: |$)/;

/** One line for each tag and each stretch of text. */
function write(tokens) {
  const lines = [];
  let text = '';
  let literal = false;
  let afterBlock = true;
  for (const [type, value] of [...tokens, ['open', 'end']]) {
    if (type === 'text') {
      text += value;
      continue;
    }
    const block = !INLINE.test(value);
    if (!literal) text = text.replace(/\s+/g, ' ');
    if (!literal && afterBlock) text = text.trimStart();
    if (!literal && block) text = text.trimEnd();
    if (text) lines.push(JSON.stringify(text));
    lines.push(type === 'open' ? `<${value}>` : '</>');
    if (value === 'pre') literal = type === 'open';
    afterBlock = block;
    text = '';
  }
  return lines.slice(0, -1).join('\n');
}

/** For each text, both outlines and whether each side finds a fault. `markup` is the module under test. */
export function compareWithDocutils(markup, texts) {
  const faultsAndMarks = texts.map((text) => markup.inspectMarkup('RST', text));
  const plain = texts.map((text, index) => {
    const anchors = faultsAndMarks[index].marks.filter(({ kind }) => kind === 'anchor').map(({ line }) => line);
    const lines = text.split('\n');
    return lines
      .map((line, number) => (anchors.includes(number) ? line.replace(/( *).*/, '\n$1..\n') : line))
      .join('\n');
  });
  const { status, stdout, stderr } = spawnSync(findDocutils(), [join(import.meta.dirname, 'outline.py')], {
    input: JSON.stringify(plain),
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout).map(({ tokens, faulty }, index) => ({
    theirs: { outline: write(tokens), faulty },
    ours: {
      outline: write(tokensOf(markup.renderMarkup('RST', texts[index], CONTEXT).html)),
      faulty: faultsAndMarks[index].faults.length > 0,
    },
  }));
}
