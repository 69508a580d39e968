import { clip, type Entry, entryAt, type Library } from './catalog.js';
import { type Badge, type Parameters, REVIEW_BADGES, VERDICT_BADGES } from './labels.js';

const PREVIEW_LENGTH = 420;

/** The states that are worth a glance in a list. */
export function badgesOf({ verdict, is }: Entry): Badge[] {
  return [
    ...(verdict ? [VERDICT_BADGES[verdict]] : []),
    ...(is.includes('drifted') ? [REVIEW_BADGES.drifted] : []),
    ...(is.includes('suspect') ? [REVIEW_BADGES.suspect] : []),
  ];
}

export function preview({ catalog, find }: Library, { node = '' }: Parameters): object {
  const index = find(node);
  if (index === undefined) return {};
  const entry = entryAt(catalog, index);
  const next = catalog.entries[index + 1];
  const text = entry.text || (next?.container === index && next.kind === 'text' ? next.text : '');
  return {
    node: {
      id: entry.label,
      title: entry.title,
      status: entry.status,
      text: clip(text, PREVIEW_LENGTH),
      document: catalog.documents[entry.document]?.title,
      badges: badgesOf(entry),
    },
  };
}
