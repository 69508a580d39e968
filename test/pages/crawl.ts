const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'" };
const decode = (text) => text.replace(/&(amp|lt|gt|quot|#39);/g, (_, name) => ENTITIES[name]);

const attributes = (html, names) =>
  [...html.matchAll(/<[a-z][^>]*>/g)].flatMap(([tag]) =>
    [...tag.matchAll(new RegExp(` (?:${names})="([^"]*)"`, 'g'))].map(([, value]) => decode(value)),
  );

export const idsIn = (html) => attributes(html, 'id');

/**
 * Follows every link below `root`. `read` gives a URL's text, or nothing if it is missing. `stable` holds the IDs that
 * `index.html#ID` passes on to their nodes.
 */
export async function crawl(root, read, stable) {
  const pages = new Map();
  const broken = [];
  const links = [[new URL('index.html', root), 'the start']];
  for (const [url, from] of links) {
    const address = url.href.split('#')[0];
    if (!address.startsWith(root)) {
      broken.push(`${url} from ${from} leaves the site`);
      continue;
    }
    if (!pages.has(address)) {
      const text = await read(new URL(address));
      const html = /\.html$|\/_parts\//.test(url.pathname) ? (text ?? '') : '';
      const ids = idsIn(html);
      pages.set(address, text === undefined ? undefined : new Set(ids));
      if (new Set(ids).size < ids.length) broken.push(`${address} has an id twice`);
      // Each earlier revision is a whole site of its own, which is crawled from its own root.
      const followed = address.startsWith(`${root}_at/`) ? '' : html;
      for (const link of attributes(followed, 'href|src|action|data-from')) {
        if (!/^(?:data|https?|mailto):|^#pl-elsewhere$/.test(link)) links.push([new URL(link, address), address]);
      }
    }
    const anchor = decodeURIComponent(url.hash.slice(1));
    const isStable = address === `${root}index.html` && stable.has(anchor);
    if (!pages.get(address) || (anchor && !isStable && !pages.get(address).has(anchor)))
      broken.push(`${url} from ${from}`);
  }
  return { broken, reached: [...pages.keys()].map((address) => address.slice(root.length)) };
}
