/** A line of TAP or KTAP. Any line that has no meaning in the protocol is a `remark`. */
export type TapLine = { line: number; depth: number } & (
  | { kind: 'version'; kernel: boolean }
  | { kind: 'plan'; count: number }
  | { kind: 'result'; ok: boolean; number: number | undefined; description: string; directive: string }
  | { kind: 'bail' | 'remark' | 'subtest'; text: string }
);

/** What the kernel's log puts before a line: the journal's head, a level, a time, a caller. */
const LOG_PREFIX =
  /^(?:\S[^#]{0,60}? kernel: )?(?:<\d+>|kern {2}:\w+ *: )?(?:(?:\[[^\]\d]{0,40}\d[^\]]{0,40}\]){1,4} ?)?/;
const COLOUR = new RegExp(`${String.fromCharCode(27)}\\[[\\d;]*[mK]`, 'g');
const RESULT = /^(not )?ok(?:\s+(\d+))?(?:\s+(.*))?$/s;
/** kselftest nests a program's output by putting `# ` before it, which outweighs any indent. */
const HASH_DEPTH = 1000;

function readLine(text: string, line: number): TapLine {
  const lead = /^[\s#]*/.exec(text)?.[0] ?? '';
  const body = text.slice(lead.length).trimEnd();
  const hashes = lead.split('#').length - 1;
  const depth = hashes * HASH_DEPTH + lead.replaceAll('\t', '    ').length;
  if (/^K?TAP version \d+$/i.test(body)) return { kind: 'version', line, depth, kernel: /^K/i.test(body) };
  const plan = /^1\.\.(\d+)\s*(?:#.*)?$/.exec(body);
  if (plan) return { kind: 'plan', line, depth, count: Number(plan[1]) };
  if (/^Bail out!/i.test(body)) return { kind: 'bail', line, depth, text: body.slice('Bail out!'.length).trim() };
  if (hashes && body.startsWith('Subtest:'))
    return { kind: 'subtest', line, depth, text: body.slice('Subtest:'.length).trim() };
  const [result, not, number, rest = ''] = RESULT.exec(body) ?? [];
  if (!result || (hashes && !number)) return { kind: 'remark', line, depth, text: body };
  const hash = rest.search(/(?<!\S)#/);
  const description = (hash < 0 ? rest : rest.slice(0, hash))
    .replace(/^-(?:\s+|$)/, '')
    .replace(/\\([#\\])/g, '$1')
    .trim();
  const directive = hash < 0 ? '' : rest.slice(hash + 1).trim();
  return { kind: 'result', line, depth, ok: !not, number: number ? Number(number) : undefined, description, directive };
}

export function readTapLines(text: string): TapLine[] {
  let yamlIndent: string | undefined;
  let previous: TapLine | undefined;
  return text.split('\n').map((raw, index) => {
    const content = raw.replace(COLOUR, '').replace(LOG_PREFIX, '');
    // A block of YAML after a result may quote anything.
    if (yamlIndent !== undefined && content.trim() && !content.startsWith(yamlIndent)) yamlIndent = undefined;
    if (previous?.kind === 'result') yamlIndent = /^(\s+)---\s*$/.exec(content)?.[1];
    const line = index + 1;
    previous =
      yamlIndent === undefined ? readLine(content, line) : { kind: 'remark', line, depth: -1, text: content.trim() };
    if (content.trimEnd() === `${yamlIndent}...`) yamlIndent = undefined;
    return previous;
  });
}
