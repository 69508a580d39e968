import { VOID_TAGS } from './allowed.js';

const MAX_OPEN_TAGS = 200;

/**
 * Tags that need one of these parents, and the open tags that they end. Without the parent a browser would take them
 * to end a table or list of the page around the field.
 */
const PARTS: [tags: string[], parents: string[], ends: string[]][] = [
  [['td', 'th'], ['table'], ['td', 'th']],
  [['tr'], ['table'], ['tr', 'td', 'th']],
  [['thead', 'tbody', 'tfoot'], ['table'], ['thead', 'tbody', 'tfoot', 'tr', 'colgroup']],
  [['caption', 'col', 'colgroup'], ['table'], []],
  [['li'], ['ul', 'ol'], ['li']],
  [['dd', 'dt'], ['dl'], ['dd', 'dt']],
];

/** Follows which tags are open. It adds the end tags that were left out, and drops tags that are misplaced or too deep. */
export function tagBalancer() {
  const stack: string[] = [];

  function closeFrom(index: number): string {
    const closed = index < 0 ? [] : stack.splice(index).reverse();
    return closed.map((tag) => `</${tag}>`).join('');
  }

  function open(tag: string, html: string): string {
    const [, parents, ends = []] = PARTS.find(([tags]) => tags.includes(tag)) ?? [];
    const parent = stack.findLastIndex((name) => parents?.includes(name));
    if (parents && parent < 0) return ' ';
    const ended =
      tag === 'p' && stack.at(-1) === 'p'
        ? closeFrom(stack.length - 1)
        : closeFrom(stack.findIndex((name, index) => index > parent && ends.includes(name)));
    if (stack.length >= MAX_OPEN_TAGS) return `${ended} `;
    if (!VOID_TAGS.has(tag)) stack.push(tag);
    return ended + html;
  }

  return { open, close: (tag: string): string => closeFrom(stack.lastIndexOf(tag)) };
}
