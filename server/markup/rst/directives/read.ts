import { didYouMean } from '../../../model/suggest.js';
import { excerpt, userClasses } from '../../names.js';
import { addClass, element, isElement, type Piece } from '../../tree.js';
import { afterMarker, atMargin, dedent, joinLines, type Line, skipWhile, trimBlank } from '../lines.js';
import { fieldName } from '../lists.js';
import { faulty, normalName, report, type State } from '../state.js';
import { BODY_DIRECTIVES } from './body.js';
import { CODE_DIRECTIVES } from './code.js';
import type { Call, Directive } from './directive.js';
import { IMAGE_DIRECTIVES } from './images.js';
import { SETTING_DIRECTIVES } from './settings.js';
import { TABLE_DIRECTIVES } from './tables.js';

const DIRECTIVES = new Map<string, Directive>(
  [BODY_DIRECTIVES, CODE_DIRECTIVES, IMAGE_DIRECTIVES, SETTING_DIRECTIVES, TABLE_DIRECTIVES].flatMap(Object.entries),
);

const NO_FILES = 'Markup cannot read files or addresses, so put the text itself here.';

interface Written {
  name: string;
  /** What follows the `::`. */
  body: Line[];
  source: Line[];
  substitution: string | undefined;
}

/** The lines up to the first blank one hold the argument and then the options. The content follows. */
function split({ name, body, substitution }: Written, directive: Directive, state: State): Call {
  const known = ['class', 'name', ...(directive.options ?? [])];
  const optionAt = (line: Line | undefined) => fieldName(atMargin(line))?.toLowerCase();
  const headEnd = skipWhile(body, 1, (line) => line.text);
  const isOption = (line: Line) =>
    directive.argument ? optionAt(line) !== undefined : known.includes(optionAt(line) ?? '');
  // Content that is indented less than the options leaves them indented.
  const head = [...body.slice(0, 1), ...dedent(body.slice(1, headEnd))];
  const start = skipWhile(head, 0, (line) => !isOption(line));

  const options = new Map<string, string>();
  const optionLines = new Map<string, number>();
  let at = start;
  for (let option = optionAt(head[at]); option !== undefined; option = optionAt(head[at])) {
    const line = head[at]?.number ?? 0;
    const value = afterMarker(head, at, (fieldName(head[at]?.text ?? '')?.length ?? 0) + 2);
    options.set(option, joinLines(value.body).trim());
    optionLines.set(option, trimBlank(value.body)[0]?.number ?? line);
    at = value.end;
    if (known.includes(option) || option === 'file' || option === 'url') continue;
    const hint = didYouMean(option, known) ?? '';
    report(state, line, `The directive "${name}" has no option :${excerpt(option)}:. ${hint}`.trim());
  }
  if (at > start && at < headEnd) report(state, head[at]?.number ?? 0, 'A blank line is missing after the options.');

  const argumentEnd = directive.argument === 'word' ? Math.min(1, start) : directive.argument ? start : 0;
  const early = body.slice(argumentEnd, start);
  // Blank lines stand in for the options, so that the content's lines keep their distance.
  const gap = body.slice(start, at).map((line) => ({ ...line, text: '', indent: 0 }));
  const content = trimBlank([...early, ...gap, ...body.slice(at)]);
  const argument = joinLines(head.slice(0, argumentEnd)).trim();
  const line = body[0]?.number ?? 0;
  const argumentLine = body[0]?.text ? line : line + 1;
  return { name, argument, argumentLine, options, optionLines, content, line, substitution, state };
}

function findMisuse(
  { name, argument, options, content, substitution }: Call,
  directive: Directive,
): string | undefined {
  const subject = `The directive "${name}"`;
  if (options.has('file') || options.has('url')) return NO_FILES;
  if (substitution !== undefined && !directive.substitution) return `${subject} cannot define a substitution.`;
  if (substitution === undefined && directive.substitution === 'only')
    return `${subject} works only in a substitution.`;
  if (directive.argument === 'required' && !argument) return `${subject} needs an argument after the "::".`;
  if (directive.content === 'required' && content.length === 0) {
    return `${subject} needs content: indented text after a blank line.`;
  }
  return !directive.content && content.length > 0 ? `${subject} takes no content.` : undefined;
}

function applyCommonOptions(pieces: Piece[], { name, options, line, state }: Call): Piece[] {
  const [first] = pieces;
  const ownsClass = name === 'figure' || name === 'image';
  if (isElement(first) && !ownsClass) addClass(first, userClasses(options.get('class')));
  const targetName = options.get('name');
  if (!targetName) return pieces;
  const place = element('span');
  state.targets.push({ name: normalName(targetName), to: { element: place }, line });
  return [place, ...pieces];
}

/** Runs a directive. If that fails, the pieces show its source. */
export function readDirective(written: Written, state: State): { pieces: Piece[]; ok: boolean } {
  const { name, source } = written;
  const fail = (message: string) => ({ pieces: [faulty(source, message, state)], ok: false });
  if (name === 'include' || name === 'literalinclude') return fail(NO_FILES);
  const directive = DIRECTIVES.get(name);
  if (!directive)
    return fail(`There is no directive "${excerpt(name)}". ${didYouMean(name, DIRECTIVES.keys()) ?? ''}`.trim());
  const call = split(written, directive, state);
  const result = findMisuse(call, directive) ?? directive.run(call);
  if (typeof result === 'string') return fail(result);
  return { pieces: applyCommonOptions(result, call), ok: true };
}
