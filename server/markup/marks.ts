import type { Mark } from '../model/markup.js';
import { type Piece, walk } from './tree.js';
import { imagePlace } from './urls.js';

const attachment = (href: unknown): Mark | undefined =>
  typeof href === 'string' && href.includes('_assets/') && imagePlace(href) === 'local'
    ? { kind: 'attachment', value: href, line: 0 }
    : undefined;

function markOf(piece: Exclude<Piece, string>): Mark | undefined {
  switch (piece.kind) {
    case 'element':
      return attachment(piece.attributes.href);
    case 'open':
      return attachment(piece.attributes.get('href'));
    case 'link':
      return { kind: 'link', value: piece.id, line: piece.line };
    case 'anchor':
      return { kind: 'anchor', value: piece.id, ...(piece.title && { title: piece.title }), line: piece.line };
    case 'image':
      return imagePlace(piece.source) === 'local'
        ? { kind: 'image', value: piece.source, line: piece.line }
        : undefined;
    case 'equation':
    case 'equation-link':
      return piece.label ? { kind: piece.kind, value: piece.label, line: piece.line } : undefined;
    default:
      return undefined;
  }
}

/** In reading order. What a substitution puts in several places is written once, and so is one mark. */
export function findMarks(pieces: readonly Piece[]): Mark[] {
  const marks = new Map<Piece, Mark>();
  walk(pieces, (piece) => {
    const mark = markOf(piece);
    if (mark) marks.set(piece, mark);
  });
  return [...marks.values()];
}
