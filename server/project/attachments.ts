import { posix } from 'node:path';
import { resolveFrom } from '../files/paths.js';
import { markedNodes } from '../graph/nodes.js';
import type { Graph } from '../graph/types.js';
import { decodeEntities } from '../markup/html/tokens.js';
import { decodePath } from '../markup/images.js';
import { imageKey } from './types.js';

/** A link can publish only files of these kinds, none of which can run script in the site. */
const PUBLISHED =
  /^\.(?:pdf|txt|csv|rtf|ole|bin|zip|(?:doc|xls|ppt|vsd)x?|od[tspg]|png|gif|jpe?g|webp|bmp|tiff?|[ew]mf|mp4|webm)$/i;

/** The files in `_assets` folders that texts link to, under `imageKey`. They need not exist. */
export function findAttachments(graph: Graph): Map<string, string> {
  const attachments = new Map<string, string>();
  for (const node of markedNodes(graph)) {
    for (const field of node.fields) {
      for (const { kind, value } of field.marks ?? []) {
        if (kind !== 'attachment') continue;
        const path = resolveFrom(node.at.path, decodePath(decodeEntities(value).replace(/[?#].*/, '')));
        if (/^(?!\.\.\/|\/)(?:.*\/)?_assets\//.test(path) && PUBLISHED.test(posix.extname(path))) {
          attachments.set(imageKey(node.at.path, value), path);
        }
      }
    }
  }
  return attachments;
}
