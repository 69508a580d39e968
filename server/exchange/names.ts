/** Gives a function that makes a name unique, even where letter case doesn't count, by a number before its ending. */
export function uniqueNames(reserved: readonly string[] = []): (stem: string, ending?: string) => string {
  const counts = new Map(reserved.map((name) => [name.toLowerCase(), 1]));
  return (stem, ending = '') => {
    const wanted = (stem + ending).toLowerCase();
    let name = stem + ending;
    let count = counts.get(wanted) ?? 1;
    while (counts.has(name.toLowerCase())) name = `${stem}-${++count}${ending}`;
    counts.set(name.toLowerCase(), 1).set(wanted, count);
    return name;
  };
}

/** A path from the project's root as one that stays in an export's folder, split before its extension. */
export function splitPath(path: string): [stem: string, extension: string] {
  const inside = path.replace(/(?<=^|\/)\.\.(?=\/)/g, '_up');
  const extension = /(?<=[^/])\.[^./]+$/.exec(inside)?.[0] ?? '';
  return [inside.slice(0, inside.length - extension.length), extension];
}
