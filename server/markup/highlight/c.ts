import { escapeHtml } from '../escape.js';

// highlight.js takes half a second for a megabyte of C, and most source pages are C. This gives the same classes.

const words = (kind: string, list: string) => list.split(' ').map((word) => [word, kind] as const);

const KINDS = new Map([
  ...words('keyword', 'asm auto break case continue default do else enum extern for goto if inline register restrict'),
  ...words('keyword', 'return sizeof struct switch typedef typeof union volatile while alignas alignof static_assert'),
  ...words(
    'keyword',
    '_Alignas _Alignof _Atomic _Generic _Noreturn _Static_assert _Thread_local thread_local constexpr',
  ),
  ...words('type', 'bool char const double float int long short signed static unsigned void _Bool _Complex'),
  ...words('type', 'u8 u16 u32 u64 s8 s16 s32 s64'),
  ...words('literal', 'true false NULL nullptr'),
]);

/** What is left open runs to the end of its line, or for a comment of the text, so that nothing is tried twice. */
const TOKEN = new RegExp(
  [
    String.raw`(\/\*[^]*?(?:\*\/|$)|\/\/[^\n]*)`,
    String.raw`("[^"\\\n]*(?:\\[^][^"\\\n]*)*"?|'(?:[^'\\\n]|\\[^\n]){1,12}'|(?<=include[ \t]{0,8})<[^<>\n]{1,300}>)`,
    String.raw`((?<=(?:^|\n)[ \t]{0,80})#[ \t]{0,80}\w+)`,
    String.raw`(\.?\d[\w.]*(?:(?:(?<=[eEpP])[-+]|')\d[\w.]*)*)`,
    String.raw`[A-Za-z_$][\w$]*|[{}]`,
  ].join('|'),
  'g',
);
const GROUPS = ['comment', 'string', 'meta', 'number'];

/** The HTML of C code. A span may cross lines. */
export function highlightC(code: string): string {
  let html = '';
  let done = 0;
  let depth = 0;
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(code); match; match = TOKEN.exec(code)) {
    const { 0: token, index } = match;
    // A brace in the first column closes a function, however conditionals have unbalanced those before.
    if (token === '{') depth++;
    else if (token === '}') depth = code[index - 1] === '\n' ? 0 : Math.max(0, depth - 1);
    const kind =
      GROUPS[match.indexOf(token, 1) - 1] ??
      KINDS.get(token) ??
      (token.endsWith('_t') ? 'type' : depth === 0 && token !== '}' && code[TOKEN.lastIndex] === '(' && 'title');
    if (!kind) continue;
    html += `${escapeHtml(code.slice(done, index))}<span class="hljs-${kind}">${escapeHtml(token)}</span>`;
    done = TOKEN.lastIndex;
  }
  return html + escapeHtml(code.slice(done));
}
