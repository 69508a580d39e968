import type { Marker } from '../../model/source.js';
import { endOfLine } from '../../model/span.js';
import { chooseFrom, nearest } from '../../model/suggest.js';
import type { Comment } from '../outline.js';
import { matchAt, type Range, type SourceText, startsLine } from '../text.js';

export const SCOPES = ['file', 'class', 'function', 'line', 'range_start', 'range_end'] as const;
export type Scope = (typeof SCOPES)[number];

/** A marker as it is written, before it is given lines. */
export interface WrittenMarker extends Range {
  ids: Marker['ids'];
  scope?: Scope;
  role?: string;
  /** `[UID]` or `[/UID]`, which is ordinary text unless it has a partner. */
  bare?: true;
}

export interface MarkerFault {
  start: number;
  message: string;
  fix: string;
  /** It may not have been meant for a marker. */
  doubtful?: true;
}

/** A line that starts with a marker, which ends the value of a tag. */
export const MARKER_LINE = /^(?:[@\\]relation[^\S\n]*[({]|@sdoc\[)/;
/** Any text with a marker, even a misspelt one, has one of these. A bare range counts only if it is closed. */
export const MARKER_SIGN = /[@\\]relation|@sdoc\[|\[\/[A-Za-z]|scope\s*=/i;

/** A marker in quotes is being talked about. */
const OPENER = /(?<![\w`"'\\])(?:([@\\]r[a-z]{5,9})\b[^\S\n]*([({]?)|@sdoc\[(\/?))/gi;
const ARGUMENTS = { '(': /[^()@]*\)/y, '{': /[^{}@]*\}/y, '[': /[^[\]\n]*\]/y };
const ID = /^[\p{L}\p{N}_][^\s"'<>=;]*$/u;
const BARE = /^([^\S\n]*)\[(\/?)([A-Za-z][\w.-]*(?:, ?[A-Za-z][\w.-]*)*)\][^\S\n]*$/gm;
/** The rest of a line that is only IDs, such as `: REQ-1, REQ-2`. Unlike a word, each has a digit or a hyphen. */
const ONLY_IDS =
  /:?[^\S\n]*(?:(?:[A-Z][A-Za-z_.]*[\d-][\w.-]*|[\da-f]{32,64})(?:,[^\S\n]*|[^\S\n]+|$))+(?:role=.*)?$/my;
const FORM = 'Write it as @relation(REQ-1, scope=function).';

function readArguments(source: SourceText, list: string, offset: number, marker: WrittenMarker) {
  const fault = (start: number, message: string, fix = FORM): MarkerFault => ({ start, message, fix });
  for (const { 0: part, index } of list.matchAll(/[^,\s][^,]*/g)) {
    const start = offset + index;
    const value = part.trimEnd();
    const [, key, setting = ''] = /^(\w+)\s*=\s*([^=]*)$/.exec(value) ?? [];
    if (key === undefined) {
      if (!ID.test(value))
        return fault(
          start,
          `"${value.replace(/\s+/g, ' ')}" in this marker is not an ID`,
          `Put a comma between its parts. ${FORM}`,
        );
      marker.ids.push({ value, span: source.span(start, start + value.length) });
    } else if (key !== 'scope' && key !== 'role') {
      return fault(start, `a marker has no setting "${key}"`, chooseFrom(key, ['scope', 'role']));
    } else if (marker[key] !== undefined || !setting) {
      return fault(start, `this marker must give its ${key} once, with a value`);
    } else if (key === 'role') {
      marker.role = setting.replace(/\s+/g, ' ');
    } else {
      const scope = SCOPES.find((name) => name === setting);
      if (!scope) return fault(start, `"${setting}" is not a scope`, chooseFrom(setting, SCOPES));
      marker.scope = scope;
    }
  }
  return marker.ids.length ? marker : fault(marker.start, 'this marker names no requirement');
}

/** The markers in a comment, and the faults in what was meant for one, in their order. */
export function readMarkers(source: SourceText, comment: Comment): (WrittenMarker | MarkerFault)[] {
  const { text } = comment;
  const found: (WrittenMarker | MarkerFault)[] = [];
  if (!MARKER_SIGN.test(text) && !text.includes('[')) return found;
  for (const { 0: opener, 1: word, 2: bracket = '[', 3: slash, index } of text.matchAll(OPENER)) {
    const start = comment.start + index;
    const after = index + opener.length;
    const pattern = ARGUMENTS[bracket as keyof typeof ARGUMENTS] as RegExp | undefined;
    const list = pattern && matchAt(pattern, text, after)?.[0];
    const hasScope = /\bscope\s*=/.test(list ?? text.slice(after, Math.min(endOfLine(text, after), after + 200)));
    if (!hasScope && !pattern && word?.slice(1) === 'relation' && matchAt(ONLY_IDS, text, after)) {
      found.push({ start, message: 'this marker has no brackets and no scope', fix: FORM, doubtful: true });
      continue;
    }
    // Without a bracket it is otherwise a word of the text, such as the parameter `@relation:` of kernel-doc.
    if (!hasScope && (!pattern || (word && /\s/.test(opener) && !startsLine(text, index)))) continue;
    if (word && word.slice(1) !== 'relation') {
      if (!nearest(word.slice(1), ['relation']) || !(hasScope || /^.relation/i.test(word))) continue;
      found.push({ start, message: `${word} is not a marker`, fix: 'Did you mean @relation?' });
    } else if (list === undefined) {
      found.push({ start, message: `this marker has no ${pattern ? 'closing bracket' : 'brackets'}`, fix: FORM });
    } else {
      const marker: WrittenMarker = { start, end: comment.start + after + list.length, ids: [] };
      if (!word) marker.scope = slash ? 'range_end' : 'range_start';
      found.push(readArguments(source, list.slice(0, -1), comment.start + after, marker));
    }
  }
  for (const { 1: indent = '', 2: slash = '', 3: list = '', index } of text.matchAll(BARE)) {
    const start = comment.start + index + indent.length;
    const inner = start + 1 + slash.length;
    const scope = slash ? 'range_end' : 'range_start';
    found.push(readArguments(source, list, inner, { start, end: inner + list.length + 1, ids: [], scope, bare: true }));
  }
  return found.sort((a, b) => a.start - b.start);
}
