/** The offset of each `(` and `{` to the offset after its partner. One that is never closed is left out. */
export function matchBrackets(code: string): Map<number, number> {
  const ends = new Map<number, number>();
  const parentheses: number[] = [];
  const braces: number[] = [];
  for (const brackets = /[(){}]/g; brackets.test(code); ) {
    const index = brackets.lastIndex - 1;
    const bracket = code[index];
    const open = bracket === '(' || bracket === ')' ? parentheses : braces;
    if (bracket === '(' || bracket === '{') open.push(index);
    else if (open.length) ends.set(open.pop() as number, index + 1);
  }
  return ends;
}

const BRACKET = /[()[\]{}<>]/g;
const OPERATOR = /\boperator\s*(?:\(\s*\)|\[\s*\]|[-+*/%^&|~!=<>,]+)/g;

/**
 * A declaration with spaces inside its brackets, so that patterns see only its top level. Offsets stay as they are.
 * The symbol of an operator turns into underscores, which makes `operator<<` a word like any other name.
 */
export function flatten(head: string): string {
  const text = head.replace(OPERATOR, (name) => 'operator'.padEnd(name.length, '_'));
  let flat = '';
  let depth = 0;
  let angles = 0;
  const upTo = (end: number) => (depth || angles ? ' '.repeat(end - flat.length) : text.slice(flat.length, end));
  BRACKET.lastIndex = 0;
  while (BRACKET.test(text)) {
    const index = BRACKET.lastIndex - 1;
    const bracket = text.charAt(index);
    flat += upTo(index);
    if (')]}'.includes(bracket) && depth) depth--;
    if (bracket === '>' && angles && !depth && text[index - 1] !== '-') angles--;
    flat += upTo(index + 1);
    if ('([{'.includes(bracket)) depth++;
    if (bracket === '<' && !depth) angles++;
  }
  return flat + upTo(text.length);
}

/** The parts of a list, cut at the commas that no bracket holds, as they stand in `written`. */
export function splitList(list: string, written = list): string[] {
  let start = 0;
  return flatten(list)
    .split(',')
    .map(({ length }) => {
      start += length + 1;
      return written.slice(start - length - 1, start - 1).trim();
    });
}
