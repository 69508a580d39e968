export type Matcher = (path: string) => boolean;

const WILDCARDS: Record<string, string> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' };

/**
 * StrictDoc's masks are no globs: `src/**.py` crosses folders. One that starts with `/` or `./` matches from the root,
 * and any other from any folder. One that names a folder matches all below it.
 */
function pattern(mask: string): string {
  const slashed = mask.trim().replaceAll('\\', '/');
  const body = slashed.replace(/^\.?\/+/, '').replace(/\*{3,}/g, '**');
  if (body === '' || body === '.') return '^';
  const source = body.replace(/\*\*\/|\*\*|[*?]|[.+^${}()|[\]]/g, (part) => WILDCARDS[part] ?? `\\${part}`);
  // `docs/*` takes what is in the folder, and not what is in the folders within it.
  const end = body.endsWith('/') ? '' : /(?:^|\/)\*$/.test(body) ? '$' : '(?:/|$)';
  return `${/^\.?\//.test(slashed) ? '^' : '(?:^|/)'}${source}${end}`;
}

export function maskMatcher(masks: readonly string[]): Matcher {
  if (masks.length === 0) return () => false;
  const expression = new RegExp(masks.map(pattern).join('|').normalize('NFC'), 's');
  return (path) => expression.test(path.normalize('NFC'));
}

/** Lets a path through if it is included, as all are when there are no such masks, and not excluded. */
export function pathFilter(include: readonly string[], exclude: readonly string[]): Matcher {
  const included = include.length ? maskMatcher(include) : () => true;
  const excluded = maskMatcher(exclude);
  return (path) => included(path) && !excluded(path);
}
