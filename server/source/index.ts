import { byLocation, type Diagnostic, error, info } from '../model/diagnostic.js';
import type { Reading } from '../model/document.js';
import type { ScanOptions, SourceScan } from '../model/source.js';
import { locate, startOf } from '../model/span.js';
import { outlineC } from './c/index.js';
import { linkMarkers } from './markers/link.js';
import { MARKER_SIGN } from './markers/syntax.js';
import type { Outline } from './outline.js';
import { TooSlow } from './parser.js';
import { place } from './placement.js';
import { outlinePlain } from './plain.js';
import { outlinePython } from './python.js';
import { outlineRobot } from './robot.js';
import { outlineRust } from './rust.js';
import { TAG_SIGN } from './tags/names.js';
import { readRequirements } from './tags/requirements.js';
import { SourceText } from './text.js';

export { definitionsOf, findItems, searchWord } from './names.js';
export { isTestPath } from './outline.js';
export { loadParser, type SyntaxNode, TooSlow } from './parser.js';

type Scanned = Required<Reading<SourceScan>>;

const C_FILE = /\.(?:[ch](?:pp|xx|\+\+)?|cc|hh|inl|ipp|tpp|ino|cuh?)$/i;
/** Tags in these are examples. */
const PROSE_FILE = /\.(?:md|markdown|rst|txt|adoc|html?|sdoc|sgra|patch|diff)$/i;
const LANGUAGES: [RegExp, (path: string, text: string) => Outline][] = [
  [C_FILE, outlineC],
  [/\.py[iw]?$/i, outlinePython],
  [/\.rs$/i, outlineRust],
  [/\.(?:robot|resource)$/i, outlineRobot],
];

export const isCSource = (path: string): boolean => C_FILE.test(path);

const mayHoldTags = (text: string, { customTags }: ScanOptions): boolean =>
  TAG_SIGN.test(text) || customTags.some((tag) => text.includes(`${tag}:`));

const mayHoldMarkers = (text: string, { markers }: ScanOptions): boolean => markers && MARKER_SIGN.test(text);

/** False only if a scan would find no tag, marker or fault. It costs far less than the scan. */
export const mayHoldTraces = (text: string, options: ScanOptions): boolean =>
  mayHoldTags(text, options) || mayHoldMarkers(text, options);

/** Where only tags are read, a marker beside them would link nothing without a word. */
function unreadMarker(source: SourceText): Diagnostic[] {
  const start = source.text.search(/[@\\]relation[({][^)}]{0,200}scope/);
  if (start < 0) return [];
  const fix = 'Put features = ["REQUIREMENT_TO_SOURCE_TRACEABILITY"] under [project] in strictdoc.toml.';
  const at = locate(source.path, source.span(start, start + 1));
  return [info('sources-off', at, 'markers such as this one are not read, since the project has no settings', { fix })];
}

function scan(source: SourceText, options: ScanOptions): Scanned {
  const { path, text } = source;
  const outline = (LANGUAGES.find(([name]) => name.test(path))?.[1] ?? outlinePlain)(path, text);
  const placement = place(source, outline);
  const plain = outline.plain === true;
  const diagnostics = options.markers ? [] : unreadMarker(source);
  const readsTags = mayHoldTags(text, options) && !PROSE_FILE.test(path);
  const requirements = readsTags ? readRequirements(source, placement, options.customTags, plain, diagnostics) : [];
  const markers = mayHoldMarkers(text, options) ? linkMarkers(source, placement, plain, diagnostics) : [];
  const { items } = placement;
  // Each comment may have widened its item, and all links to one item have one range.
  for (const link of [...requirements, ...markers]) link.begin = items[link.item ?? -1]?.begin ?? link.begin;
  const value = { lineCount: source.lineCount, items, markers, requirements };
  return { value, diagnostics: diagnostics.sort(byLocation) };
}

/** Finds the items, markers and requirements of a source file. */
export function scanSource(path: string, text: string, options: ScanOptions): Scanned {
  const source = new SourceText(path, text);
  try {
    return scan(source, options);
  } catch (thrown) {
    // A pattern runs out of stack on a construct with millions of parts.
    if (!(thrown instanceof RangeError || thrown instanceof TooSlow)) throw thrown;
    const fix = 'If the file is generated, add it to exclude_source_paths.';
    const cause =
      thrown instanceof TooSlow
        ? 'the file has so many syntax errors that parsing was given up'
        : 'a part of the file is too long to be scanned';
    const fault = error('unreadable', startOf(path), cause, { fix });
    return { value: { lineCount: source.lineCount, items: [], markers: [], requirements: [] }, diagnostics: [fault] };
  }
}
