import { image, pixels } from '../../images.js';
import { userClasses } from '../../names.js';
import { classed, element, isElement, type Piece } from '../../tree.js';
import { linkTo, readDestination } from '../links.js';
import { oneLine } from '../state.js';
import { alignClass, badOption, type Call, type Directive } from './directive.js';

const OPTIONS = ['alt', 'height', 'width', 'scale', 'align', 'target', 'loading'];

const classList = (...names: (string | undefined)[]): string | undefined =>
  names.filter(Boolean).join(' ') || undefined;

function readImage(call: Call, align: string | undefined): Piece {
  const { argument, options, line, state } = call;
  const percent =
    /^(\d{1,4}) ?%?$/.exec(options.get('scale') ?? '100')?.[1] ?? badOption(call, 'scale', 'a percentage');
  const length = (name: string) =>
    options.has(name)
      ? (pixels(options.get(name), Number(percent ?? 100) / 100) ?? badOption(call, name, 'a length or a percentage'))
      : undefined;
  const alt = options.get('alt') ?? call.substitution;
  const attributes = {
    alt: alt && oneLine(alt),
    width: length('width'),
    height: length('height'),
    class: classList(align, userClasses(options.get('class'))),
  };
  // A long path may go on in the next line. A space within a line is kept, with or without a backslash.
  const lines = argument.split('\n').map((part) => part.trim());
  const picture = image(lines.join('').replaceAll('\\ ', ' '), attributes, line, state.faults);
  const target = options.get('target');
  return target ? linkTo([picture], readDestination(target), line, state) : picture;
}

export const IMAGE_DIRECTIVES: Record<string, Directive> = {
  image: {
    argument: 'required',
    options: OPTIONS,
    substitution: 'allowed',
    run(call) {
      const picture = readImage(call, alignClass(call));
      return [call.substitution === undefined ? element('div', [picture]) : picture];
    },
  },
  figure: {
    argument: 'required',
    content: 'optional',
    options: [...OPTIONS, 'figwidth', 'figclass'],
    run(call) {
      const children = [readImage(call, undefined)];
      const blocks = call.state.blocks(call.content);
      const [first] = blocks;
      const caption = isElement(first, 'p') && call.content[0]?.text !== '..' ? first : undefined;
      const legend = blocks.slice(caption ? 1 : 0);
      const below = [...(caption?.children ?? []), ...(legend.length > 0 ? [classed('div', 'legend', legend)] : [])];
      if (below.length > 0) children.push(element('figcaption', below));
      return [
        element('figure', children, { class: classList(alignClass(call), userClasses(call.options.get('figclass'))) }),
      ];
    },
  },
};
