/** Lower-case letters and digits of any script, joined by hyphens. */
export const slug = (text: string): string =>
  (text.toLowerCase().match(/[\p{L}\p{M}\p{N}_]+/gu) ?? []).join('-').slice(0, 100);

/** An author's classes get a prefix, so that they can't pick up the styles or scripts of the page around them. */
export const userClasses = (names: string | undefined): string | undefined =>
  names
    ?.split(/\s+/)
    .map(slug)
    .filter(Boolean)
    .map((name) => `user-${name}`)
    .join(' ') || undefined;

/** Gives a function that makes an id from a text, never the same one twice. */
export function idMaker(): (text: string) => string {
  const counts = new Map<string, number>();
  return (text) => {
    const base = slug(text) || 'id';
    let id = base;
    let count = counts.get(base) ?? 0;
    while (counts.has(id)) id = `${base}-${++count}`;
    counts.set(id, 0).set(base, count);
    return id;
  };
}

/** Shortens text that a fault quotes. */
export const excerpt = (text: string): string =>
  (text.length > 60 ? `${text.slice(0, 60)}…` : text).replaceAll('\n', ' ');
