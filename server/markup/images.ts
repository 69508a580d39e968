import type { MarkupFault } from '../model/markup.js';
import type { RenderContext } from './context.js';
import { type Attributes, enclose, escapeHtml, openTag } from './escape.js';
import { excerpt } from './names.js';
import { refuseTags } from './tags.js';
import type { Image, Piece } from './tree.js';
import { checkUrl, imagePlace, isSafeUrl } from './urls.js';

const PIXELS_IN = new Map(
  Object.entries({ '': 1, px: 1, em: 16, rem: 16, ex: 8, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, pt: 96 / 72, pc: 16 }),
);

/** A length in the form that the `width` attribute takes, which needs no inline style: pixels or a percentage. */
export function pixels(length: string | undefined, scale = 1): string | undefined {
  const [, amount, unit = ''] = /^(\d{1,6}(?:\.\d+)?|\.\d+) *([a-z]*|%)$/.exec(length ?? '') ?? [];
  const factor = unit === '%' ? 1 : PIXELS_IN.get(unit);
  if (amount === undefined || factor === undefined) return undefined;
  return `${Math.round(Number(amount) * factor * scale)}${unit === '%' ? '%' : ''}`;
}

/** In HTML and Markdown an image's path is an address, in which `%20` is a space. */
export function decodePath(source: string): string {
  if (imagePlace(source) !== 'local') return source;
  try {
    return decodeURIComponent(source);
  } catch {
    return source;
  }
}

export function image(source: string, attributes: Attributes, line: number, faults: MarkupFault[]): Piece {
  const description = `${attributes.alt ?? ''} ${attributes.title ?? ''}`;
  refuseTags(description, 'the description of an image', line, faults);
  if (source === '') {
    faults.push({ message: 'This image has no path.', line });
    return description.trim();
  }
  if (imagePlace(source) === 'remote') checkUrl(source, line, faults);
  return { kind: 'image', source, attributes, line };
}

export function renderImage({ source, attributes }: Image, context: RenderContext, inLink: boolean): string {
  const place = imagePlace(source);
  const alt = String(attributes.alt ?? '');
  if (place === 'remote' && isSafeUrl(source)) {
    const text = escapeHtml(alt || source);
    const [tag, address] = inLink ? ['span', { title: source }] : ['a', { href: source }];
    return enclose(tag, { class: 'remote-image', ...address }, text);
  }
  const src = place === 'local' ? context.image(source) : place === 'embedded' ? source : undefined;
  if (src !== undefined) {
    return openTag('img', { src, ...attributes, alt: attributes.alt ?? (place === 'local' ? source : '') });
  }
  const path = place === 'local' ? source : excerpt(source);
  return enclose('span', { class: 'broken' }, escapeHtml(`[Missing image: ${path}${alt && ` (${alt})`}]`));
}
