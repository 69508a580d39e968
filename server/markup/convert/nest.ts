import { VOID_TAGS } from '../html/allowed.js';
import { isRaw } from '../html/sanitize.js';
import { decodeEntities } from '../html/tokens.js';
import { type Element, element, type Piece } from '../tree.js';

/** Deeper tags are dropped, and what they hold is kept. */
const DEEPEST = 100;

/** The open tags that a tag ends, if nothing of the second list was opened since. */
const ENDS: Record<string, [ended: string[], within: string[]]> = {
  li: [['li'], ['ul', 'ol']],
  dt: [['dt', 'dd'], ['dl']],
  dd: [['dt', 'dd'], ['dl']],
  td: [['td', 'th'], ['table']],
  th: [['td', 'th'], ['table']],
  tr: [['tr', 'td', 'th'], ['table']],
};

/** Turns raw HTML, which the tree keeps flat, into elements like any other. */
export function nest(pieces: readonly Piece[], depth = 0): Piece[] {
  const root = element('');
  const open = [root];
  const top = (): Element => open.at(-1) ?? root;
  const closeFrom = (index: number): void => void (index > 0 && open.splice(index));
  for (const piece of pieces) {
    if (!isRaw(piece)) {
      const holds = typeof piece !== 'string' && 'children' in piece;
      top().children.push(holds ? { ...piece, children: nest(piece.children, depth + open.length) } : piece);
    } else if (piece.kind === 'raw-text') {
      top().children.push(decodeEntities(piece.text));
    } else if (piece.kind === 'close') {
      closeFrom(open.findLastIndex(({ tag }) => tag === piece.tag));
    } else {
      const [ended = [], within = []] = ENDS[piece.tag] ?? [];
      const parent = open.findLastIndex(({ tag }) => within.includes(tag));
      closeFrom(open.findIndex(({ tag }, index) => index > parent && ended.includes(tag)));
      if (piece.tag === 'p' && top().tag === 'p') open.pop();
      const written = [...piece.attributes].filter(([name]) => name !== 'class');
      const made = element(
        piece.tag,
        [],
        Object.fromEntries(written.map(([name, text]) => [name, decodeEntities(text)])),
      );
      made.id = piece.attributes.get('id') ?? piece.attributes.get('name');
      top().children.push(made);
      if (!VOID_TAGS.has(piece.tag) && depth + open.length < DEEPEST) open.push(made);
    }
  }
  return root.children;
}
