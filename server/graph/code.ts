import { normalisePath } from '../files/paths.js';
import { type Diagnostic, error, info } from '../model/diagnostic.js';
import type { Relation } from '../model/document.js';
import type { Marker, SourceItem } from '../model/source.js';
import { type Location, locate } from '../model/span.js';
import { didYouMean } from '../model/suggest.js';
import { definitionsOf, findItems, searchWord } from '../source/index.js';
import type { GraphInput } from './input.js';
import { idOf } from './nodes.js';
import { ID_TAG, wordsOf } from './tags.js';
import type { Targets } from './targets.js';
import type { CodeLink, GraphNode, GraphSource } from './types.js';

type Extent = Pick<CodeLink, 'begin' | 'end' | 'scope' | 'item'>;

const extentOf = (item: SourceItem): Extent => ({
  begin: item.begin,
  end: item.end,
  scope: item.kind === 'class' ? 'class' : 'function',
  item,
});

/** The sources that have an item whose name holds a word, so that finding a definition needn't try them all. */
function indexByWord(sources: Iterable<GraphSource>): Map<string, Set<GraphSource>> {
  const index = new Map<string, Set<GraphSource>>();
  for (const source of sources) {
    for (const item of source.scan?.items ?? []) {
      const word = searchWord(item);
      index.set(word, (index.get(word) ?? new Set<GraphSource>()).add(source));
    }
  }
  return index;
}

/** Links nodes to code, from their own comments, their File relations, markers and `Ref` tags. */
export class CodeLinker {
  readonly #input: GraphInput;
  readonly #sources: Map<string, GraphSource>;
  readonly #targets: Targets;
  readonly #diagnostics: Diagnostic[];
  readonly #known = new Map<GraphNode, Map<string, CodeLink>>();
  #byWord: Map<string, Set<GraphSource>> | undefined;

  constructor(input: GraphInput, sources: Map<string, GraphSource>, targets: Targets, diagnostics: Diagnostic[]) {
    this.#input = input;
    this.#sources = sources;
    this.#targets = targets;
    this.#diagnostics = diagnostics;
  }

  link(nodes: readonly GraphNode[]): void {
    for (const node of nodes) {
      if (!node.comment) continue;
      const { source, requirement, item } = node.comment;
      const { begin, end, span } = requirement;
      const scope = item ? extentOf(item).scope : 'range';
      this.#addWithDefinitions({
        node,
        source,
        begin,
        end,
        scope,
        item,
        origin: 'comment',
        at: locate(source.file, span),
      });
    }
    for (const source of this.#sources.values()) {
      for (const marker of source.scan?.markers ?? []) this.#linkMarker(source, marker);
      this.#linkRefs(source);
    }
    const relations = nodes.flatMap((node) =>
      node.relations.filter(({ type }) => type === 'File').map((relation) => ({ node, relation })),
    );
    if (this.#input.config.scan === 'all')
      for (const { node, relation } of relations) this.#linkRelation(node, relation);
    else if (relations[0])
      this.#reportUnchecked(locate(relations[0].node.at.path, relations[0].relation.span), relations.length);
    for (const source of this.#sources.values()) source.links.sort((a, b) => a.begin - b.begin || b.end - a.end);
  }

  /** The same lines linked twice, as by a File relation and a marker, make one link unless their roles differ. */
  #add(link: CodeLink): void {
    const known = this.#known.get(link.node) ?? new Map<string, CodeLink>();
    this.#known.set(link.node, known);
    const lines = `${link.begin}-${link.end} ${link.source.path}`;
    const earlier = known.get(lines);
    const key = earlier?.role && link.role && earlier.role !== link.role ? `${link.role} ${lines}` : lines;
    if (earlier && key === lines) earlier.role ??= link.role;
    if (known.has(key)) return;
    known.set(key, link);
    link.node.code.push(link);
    link.source.links.push(link);
  }

  #addWithDefinitions(link: CodeLink): void {
    this.#add(link);
    const { item } = link;
    if (item?.kind !== 'prototype') return;
    this.#byWord ??= indexByWord(this.#sources.values());
    for (const source of this.#byWord.get(searchWord(item)) ?? []) {
      const definitions = source.scan ? definitionsOf(item, source.scan, source === link.source) : [];
      for (const definition of definitions) this.#add({ ...link, source, ...extentOf(definition) });
    }
  }

  #linkMarker(source: GraphSource, { ids, begin, end, scope, role, item }: Marker): void {
    for (const { value, span } of ids) {
      const at = locate(source.file, span);
      const node = this.#targets.node('the marked requirement', value, at);
      const marked = source.scan?.items[item ?? -1];
      if (node) this.#addWithDefinitions({ node, source, begin, end, scope, item: marked, role, origin: 'marker', at });
    }
  }

  #linkRefs(source: GraphSource): void {
    if (!source.scan?.requirements.length) return;
    const asParents = new Set(
      source.links.flatMap(({ node }) =>
        node.relations.filter(({ path }) => path === source.file).map(({ valueSpan }) => valueSpan.start),
      ),
    );
    for (const { tags, begin, end, item: index } of source.scan.requirements) {
      if (tags.some(({ name, value }) => name === ID_TAG && value !== '')) continue;
      const item = source.scan.items[index ?? -1];
      for (const { value, span } of tags.filter(({ name }) => name === 'SPDX-Req-Ref').flatMap(wordsOf)) {
        const at = locate(source.file, span);
        const node = asParents.has(span.start) ? undefined : this.#targets.node('the requirement', value, at);
        const scope = item ? extentOf(item).scope : 'range';
        if (node) this.#addWithDefinitions({ node, source, begin, end, scope, item, origin: 'ref', at });
      }
    }
  }

  #linkRelation(node: GraphNode, relation: Relation): void {
    const at = locate(node.at.path, relation.valueSpan);
    const path = normalisePath(relation.value);
    const source = this.#sources.get(path);
    const found = source?.scan ? extentsOf(relation, source) : this.#whyMissing(path, source);
    if (!Array.isArray(found)) {
      this.#diagnostics.push(error('missing-code', at, found.message, { node: idOf(node), fix: found.fix }));
      return;
    }
    // In the 2023 syntax, a relation to a file was needed for its markers to count, and meant only their ranges.
    const narrowed =
      node.document.written?.legacy && node.code.some((link) => link.source === source && link.origin === 'marker');
    for (const extent of found.filter(({ scope }) => scope !== 'file' || !narrowed)) {
      this.#add({ node, source: source as GraphSource, ...extent, role: relation.role, origin: 'relation', at });
    }
  }

  #whyMissing(path: string, source: GraphSource | undefined): Miss {
    if (source) return { message: `${path} can't be read as text` };
    if (this.#input.exists(path)) {
      const fix = 'Check include_source_paths, exclude_source_paths and .gitignore.';
      return { message: `${path} is not among the project's sources`, fix };
    }
    const name = path.slice(path.lastIndexOf('/') + 1);
    const moved =
      this.#diagnostics.length < 1000
        ? [...this.#sources.keys()].find((other) => `/${other}`.endsWith(`/${name}`))
        : undefined;
    return {
      message: `the file ${path} doesn't exist`,
      fix: moved ? `Did you mean ${moved}?` : 'Give its path from the source root.',
    };
  }

  #reportUnchecked(at: Location, count: number): void {
    const message = `sources are not scanned, so File relations are not checked or linked (${count} in all)`;
    const fix = 'Add "REQUIREMENT_TO_SOURCE_TRACEABILITY" to features in the configuration.';
    this.#diagnostics.push(info('sources-off', at, message, { fix }));
  }
}

interface Miss {
  message: string;
  fix?: string | undefined;
}

/** The lines that a File relation names in a scanned file, or why there are none. */
function extentsOf(relation: Relation, { path, scan }: GraphSource): Extent[] | Miss {
  const lineCount = Math.max(1, scan?.lineCount ?? 0);
  const name = relation.function ?? relation.class;
  if (name !== undefined && scan) {
    const wanted = relation.function === undefined ? 'class' : 'function';
    const items = findItems(scan, name, wanted);
    const defined = items.filter(({ kind }) => kind !== 'prototype');
    if (items.length) return (defined.length ? defined : items).map(extentOf);
    return {
      message: `${path} has no ${wanted} ${name}`,
      fix: didYouMean(
        name,
        scan.items.map((item) => item.name),
      ),
    };
  }
  const [begin, end] = relation.lines ?? [1, lineCount];
  if (end > lineCount) return { message: `${path} has ${lineCount} lines, so it has no line ${end}` };
  return [{ begin, end, scope: relation.lines ? 'range' : 'file' }];
}
