import { extname } from 'node:path';
import { imageKey, type Project } from '../project/types.js';
import type { Page } from './page.js';

const SVG = 'image/svg+xml';
const TYPES = new Map([
  ['.png', 'image/png'],
  ['.apng', 'image/apng'],
  ['.jpg', 'image/jpeg'],
  ['.jpeg', 'image/jpeg'],
  ['.gif', 'image/gif'],
  ['.webp', 'image/webp'],
  ['.avif', 'image/avif'],
  ['.bmp', 'image/bmp'],
  ['.ico', 'image/x-icon'],
  ['.svg', SVG],
]);

export const imageType = (path: string): string | undefined => TYPES.get(extname(path).toLowerCase());

export const dataUrl = (type: string, bytes: Buffer): string => `data:${type};base64,${bytes.toString('base64')}`;

/**
 * The images that are files of the site. An SVG that is opened by itself can run script, and a static site has no way
 * to forbid that, so there an SVG is embedded in the page, where it can't.
 */
export const imageFiles = ({ images }: Project, served: boolean): string[] =>
  [...new Set(images.values())].filter((path) => imageType(path) && (served || imageType(path) !== SVG));

export function imageSource(page: Page, writtenIn: string, written: string): string | undefined {
  const { project, addresses, served } = page.site;
  const path = project.images.get(imageKey(writtenIn, written));
  const type = path && imageType(path);
  if (!path || !type) return undefined;
  if (!page.standalone && (served || type !== SVG)) return page.href(addresses.file(path));
  const bytes = project.readBytes(path);
  return bytes && dataUrl(type, bytes);
}
