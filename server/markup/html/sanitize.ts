import type sanitizeHtml from 'sanitize-html';
import { once } from '../../model/once.js';
import { escapeHtml } from '../escape.js';
import { require } from '../libraries.js';
import { userClasses } from '../names.js';
import type { Piece, RawHtml } from '../tree.js';
import { SAFE_SCHEMES } from '../urls.js';
import { ALLOWED_ATTRIBUTES, ALLOWED_TAGS, VOID_TAGS } from './allowed.js';
import { tagBalancer } from './balance.js';

const library = once((): typeof sanitizeHtml => require('sanitize-html'));

const OPTIONS: sanitizeHtml.IOptions = {
  allowedTags: [...ALLOWED_TAGS],
  allowedAttributes: ALLOWED_ATTRIBUTES,
  allowedSchemes: SAFE_SCHEMES,
  selfClosing: [...VOID_TAGS],
  parseStyleAttributes: false,
};

/** Stands in for our own HTML while the sanitiser runs. It is random, so that no text can imitate it. */
const slotMark = once(() => `slot${crypto.randomUUID()}`);

export interface Host {
  render(piece: Exclude<Piece, RawHtml>): string;
  idPrefix: string;
  /** The address for a link as written, which may lead to an id in the field. */
  href(written: string): string;
}

export const isRaw = (piece: Piece): piece is RawHtml =>
  typeof piece !== 'string' && (piece.kind === 'open' || piece.kind === 'close' || piece.kind === 'raw-text');

const keepEntities = (text: string): string => text.replace(/[<>"]/g, escapeHtml);

function writeTag(tag: string, written: Map<string, string>, host: Host): string {
  const attributes = new Map(written);
  const id = written.get('id') ?? (tag === 'a' ? written.get('name') : undefined);
  const href = written.get('href');
  if (id !== undefined) attributes.set('id', host.idPrefix + id);
  if (href !== undefined) attributes.set('href', host.href(href));
  attributes.set('class', userClasses(written.get('class')) ?? '');
  return `<${tag}${[...attributes].map(([name, value]) => ` ${name}="${keepEntities(value)}"`).join('')}>`;
}

/** Renders neighbours of which some are raw HTML. The result is balanced, and the others pass through untouched. */
export function renderWithRawHtml(pieces: readonly Piece[], host: Host): string {
  const mark = slotMark();
  const slots: string[] = [];
  const tags = tagBalancer();
  let html = '';
  for (const piece of pieces) {
    if (!isRaw(piece)) html += `${mark}:${slots.push(host.render(piece)) - 1};`;
    else if (piece.kind === 'raw-text') html += keepEntities(piece.text);
    else if (piece.kind === 'close') html += tags.close(piece.tag);
    else html += tags.open(piece.tag, writeTag(piece.tag, piece.attributes, host));
  }
  return library()(html, OPTIONS).replace(new RegExp(`${mark}:(\\d+);`, 'g'), (_, slot) => slots[Number(slot)] ?? '');
}
