import { shortId } from '../../graph/nodes.js';
import type { GraphDocument, Target } from '../../graph/types.js';
import { splitList } from '../../model/grammar.js';
import type { Project } from '../../project/types.js';
import type { View } from '../page.js';
import { listItem } from './form.js';

interface Suggestion {
  value: string;
  shown?: string;
  title?: string;
}

interface Asked {
  project: Project;
  document: GraphDocument;
  /** The field, or the file. */
  of: string;
}

const MOST = 12;

function ids({ project }: Asked, wanted: (id: string, target: Target) => boolean): Suggestion[] {
  return [...project.graph.targets]
    .filter(([id, target]) => wanted(id, target))
    .map(([value, { title }]) => ({ value, shown: shortId(value), title: title === value ? undefined : title }));
}

const valuesIn = ({ project, of }: Asked): string[] =>
  project.graph.nodes.flatMap(({ fields }) =>
    fields.filter(({ name }) => name === of).map(({ value }) => value.trim()),
  );

const distinct = (values: string[]): Suggestion[] => [...new Set(values)].map((value) => ({ value }));

const items = ({ project, of }: Asked, classes: boolean): Suggestion[] =>
  distinct(
    (project.graph.sources.has(of) ? (project.scan(of)?.items ?? []) : [])
      .filter(({ kind }) => (kind === 'class') === classes)
      .map(({ name }) => name),
  );

const SOURCES = {
  node: (asked) =>
    ids(asked, (id, { node }) => {
      const [first, second] = asked.document.relationField === 'MID' ? [node?.mid, node?.uid] : [node?.uid, node?.mid];
      return id === (first ?? (node?.kind === 'requirement' ? second : undefined));
    }),
  link: (asked) => ids(asked, (id, { node }) => id !== node?.mid || (!node.uid && node.kind !== 'text')),
  file: ({ project }) => distinct([...project.graph.sources.keys()]),
  function: (asked) => items(asked, false),
  class: (asked) => items(asked, true),
  tag: (asked) => distinct(valuesIn(asked).flatMap(splitList).map(listItem)),
  value: (asked) => distinct(valuesIn(asked).filter((value) => !value.includes('\n'))),
} satisfies Record<string, (asked: Asked) => Suggestion[]>;

export type SuggestionKind = keyof typeof SOURCES;
export const SUGGESTION_KINDS = Object.keys(SOURCES);

const plain = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

/** The very thing first, then what starts with the text, then what has all its words. */
export function suggestionsView(kind: SuggestionKind, text: string, asked: Asked): View {
  const wanted = plain(text.trim());
  const words = wanted.split(/\s+/);
  const ranks: Suggestion[][] = [[], [], []];
  for (const suggestion of SOURCES[kind](asked) as Suggestion[]) {
    const value = plain(suggestion.value);
    const all = `${plain(suggestion.shown ?? suggestion.value)} ${plain(suggestion.title ?? '')}`;
    const rank = [value === wanted, value.startsWith(wanted), words.every((word) => all.includes(word))].indexOf(true);
    ranks[rank]?.push(suggestion);
  }
  return { template: '/edit/suggestions', data: { suggestions: ranks.flat().slice(0, MOST) } };
}
