const references = (text: string): string[] => Array.from(text.matchAll(/(\d+) 0 R/g), ([, id]) => id as string);

/** The objects of a PDF by number, found through its cross-reference table, so that no text can pass for one. */
function objectsOf(pdf: Buffer): { object(id: string | undefined): string; root: string | undefined } {
  const start = Number(/startxref\s+(\d+)\s+%%EOF\s*$/.exec(pdf.subarray(-100).toString('latin1'))?.[1]);
  const table = pdf.toString('latin1', start);
  const offsets = Array.from(table.matchAll(/^(\d{10}) \d{5} [fn]/gm), ([, offset]) => Number(offset));
  return {
    root: /\/Root (\d+) 0 R/.exec(table)?.[1],
    object(id) {
      const offset = offsets[Number(id)];
      return offset ? pdf.toString('latin1', offset, pdf.indexOf('\nendobj', offset)) : '';
    },
  };
}

/**
 * The page, from 1, of each place that a link leads to in a PDF that Chromium wrote. Chromium has no `target-counter()`,
 * so this is the only way to learn the page numbers for the contents.
 */
export function destinationsOf(pdf: Buffer): Map<string, number> {
  const { object, root } = objectsOf(pdf);
  const entry = (key: string) => new RegExp(`/${key} (\\d+) 0 R`).exec(object(root))?.[1];
  const pages = new Map<string | undefined, number>();
  const pending = [entry('Pages')];
  while (pending.length > 0) {
    const id = pending.pop();
    const kids = /\/Kids \[([^\]]*)\]/.exec(object(id))?.[1];
    if (kids === undefined) pages.set(id, pages.size + 1);
    else pending.push(...references(kids).reverse());
  }
  const destinations = new Map<string, number>();
  for (const [, name = '', id] of object(entry('Dests')).matchAll(/\/(\S+) \[(\d+) 0 R/g)) {
    const page = pages.get(id);
    if (page) destinations.set(name, page);
  }
  return destinations;
}
