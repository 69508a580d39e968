import { posix } from 'node:path';
import { decodePath } from '../../markup/images.js';
import { imagePlace } from '../../markup/urls.js';
import type { Tagged } from '../import/html.js';
import { tamePath } from '../import/names.js';
import type { Value } from './model.js';

/** The images that pages show, by their endings. */
const IMAGES = new Map(
  Object.entries({
    '.png': 'image/png',
    '.jpg': 'image/jpeg',
    '.jpeg': 'image/jpeg',
    '.gif': 'image/gif',
    '.svg': 'image/svg+xml',
    '.bmp': 'image/bmp',
    '.webp': 'image/webp',
    '.avif': 'image/avif',
    '.ico': 'image/x-icon',
  }),
);

export const imageType = (path: string): string | undefined => IMAGES.get(posix.extname(path).toLowerCase());

export const isLocal = (address: string): boolean => imagePlace(address) === 'local';

/** A path as an XHTML `data` attribute gives it. */
export const toAddress = (path: string): string => path.replace(/[%#?]/g, encodeURIComponent);

/** The name under which an object's file is kept. It depends on the XHTML alone, so that export finds the file again. */
export function keptName({ data = '', type }: Tagged['attributes']): string {
  const name = tamePath(decodePath(data)) || 'file';
  return /\.\w{2,5}$/.test(name) ? name : name + ([...IMAGES].find(([, each]) => each === type)?.[0] ?? '');
}

/** The `object` elements in a tree that name a file, fallbacks included. */
function objectsIn(tree: Tagged | undefined, all: Tagged[] = []): Tagged[] {
  for (const child of tree?.children ?? []) {
    if (typeof child === 'string') continue;
    if (child.name === 'object' && child.attributes.data && isLocal(child.attributes.data)) all.push(child);
    objectsIn(child, all);
  }
  return all;
}

export function attachedTo({ values }: { values: Value[] }): Tagged[] {
  const all: Tagged[] = [];
  for (const { xhtml, original } of values) if (xhtml) objectsIn(original, objectsIn(xhtml, all));
  return all;
}

/** From a file to a folder, with a slash at the end unless it is empty. */
export const wayFrom = (file: string, folder: string): string =>
  posix.relative(posix.dirname(`/${file}`), `/${folder}`).replace(/(?<=.)$/, '/');
