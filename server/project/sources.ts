import { setImmediate as nextTurn } from 'node:timers/promises';
import { normalisePath } from '../files/paths.js';
import { NOT_A_FILE, Unreadable } from '../files/tree.js';
import { completeGrammar, findElement } from '../graph/grammar.js';
import type { GraphInput } from '../graph/input.js';
import { customTags, entryFor } from '../graph/tags.js';
import type { Config } from '../model/config.js';
import { warning } from '../model/diagnostic.js';
import { fieldValue, flattenEntries } from '../model/document.js';
import type { ScanOptions, SourceScan } from '../model/source.js';
import { startOf } from '../model/span.js';
import { isCSource, mayHoldTraces, scanSource, searchWord } from '../source/index.js';
import type { Library } from './documents.js';
import type { Readings } from './readings.js';

type Source = GraphInput['sources'][number];

/** Files to look at before other work gets a turn. A parse always gives one, since only then are its trees freed. */
const FILES_PER_TURN = 200;

/** The options for scanning each source file, by its path from the source root. */
export function scanOptions(config: Config, { documents, grammars }: Library): (path: string) => ScanOptions {
  const tags = new Map(
    config.sourceNodes.map((entry) => {
      const home = documents.find(({ header }) => fieldValue(header, 'UID') === entry.documentUid);
      return [entry, customTags(entry, home && findElement(completeGrammar(home, grammars.get(home)), entry.nodeType))];
    }),
  );
  return (path) => {
    const entry = entryFor(config.sourceNodes, path);
    return { markers: config.scan === 'all', customTags: (entry && tags.get(entry)) ?? [] };
  };
}

function relatedFiles({ documents, includes }: Library): Set<string> {
  const entries = [...new Set([...documents, ...includes.values()])].flatMap((document) =>
    flattenEntries(document.entries),
  );
  const relations = entries.flatMap((entry) => (entry.kind === 'node' ? entry.relations : []));
  return new Set(relations.filter(({ type }) => type === 'File').map(({ value }) => normalisePath(value)));
}

/** The names of the prototypes that have a marker or a requirement, whose definitions must then be found. */
function prototypeWords(sources: Source[]): string[] {
  const items = sources.flatMap(({ scan }) =>
    scan ? [...scan.markers, ...scan.requirements].map(({ item }) => scan.items[item ?? -1]) : [],
  );
  return [...new Set(items.flatMap((item) => (item?.kind === 'prototype' ? [searchWord(item)] : [])))].sort();
}

/** Scans the sources that have tags or markers, that a File relation names, or that may define a linked prototype. */
export async function scanSources(
  readings: Readings,
  config: Config,
  library: Library,
  found: Source[],
): Promise<Source[]> {
  const optionsFor = scanOptions(config, library);
  const fragments = new Set([...library.includes.values()].map(({ path }) => path));
  const sources = found.filter(({ file }) => !fragments.has(file)).map((source) => ({ ...source }));
  const scanEach = async (
    kind: string,
    files: Source[],
    wanted: (source: Source, text: string) => boolean,
    detail: (source: Source) => unknown,
  ) => {
    for (const [index, source] of files.entries()) {
      const options = optionsFor(source.path);
      const { parsed } = readings.work;
      const scan = readings.read<SourceScan>(source.file, {
        kind,
        settings: [options, detail(source)],
        read: (path, text) => scanSource(path, text, options),
        wanted: (text) => wanted(source, text),
      });
      if (!(scan instanceof Unreadable)) source.scan = scan;
      else if (kind === 'source' && !scan.missing && scan !== NOT_A_FILE) {
        readings.diagnostics.push(
          warning('unreadable', startOf(source.file), `the file ${scan.reason}, so it is not scanned`),
        );
      }
      if (readings.work.parsed > parsed || index % FILES_PER_TURN === FILES_PER_TURN - 1) await nextTurn();
    }
  };
  const related = config.scan === 'all' ? relatedFiles(library) : new Set<string>();
  await scanEach(
    'source',
    sources,
    ({ path }, text) => related.has(path) || mayHoldTraces(text, optionsFor(path)),
    ({ path }) => related.has(path),
  );
  const words = prototypeWords(sources);
  if (words.length) {
    const names = new RegExp(words.map((word) => word.replace(/\W/g, '\\$&')).join('|'));
    const unscanned = sources.filter(({ path, scan }) => !scan && isCSource(path));
    await scanEach(
      'definitions',
      unscanned,
      (_, text) => names.test(text),
      () => words.join(' '),
    );
  }
  return sources;
}
