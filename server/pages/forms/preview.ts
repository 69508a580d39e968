import { resolveFrom } from '../../files/paths.js';
import { outermost } from '../../graph/nodes.js';
import type { GraphDocument } from '../../graph/types.js';
import { renderMarkup } from '../../markup/index.js';
import { tidyText } from '../../model/draft.js';
import type { Markup } from '../../model/markup.js';
import { imageKey } from '../../project/types.js';
import { imageType } from '../images.js';
import { contextOf } from '../parts/prose.js';
import type { Site } from '../site.js';
import { anyPage, editUrl } from './form.js';

/** The image that a text of a document would show for a path. */
export function draftImage({ project }: Site, document: GraphDocument, written: string) {
  const known = project.images.get(imageKey(document.path, written));
  for (const path of known ? [known] : [document, outermost(document)].map((base) => resolveFrom(base.path, written))) {
    const type = imageType(path);
    const bytes = type && project.readBytes(path);
    if (type && bytes) return { type, bytes };
  }
  return undefined;
}

/** A text that isn't saved yet. Its images are fetched by a route of their own, since no page shows them so far. */
export function previewHtml(site: Site, document: GraphDocument, markup: Markup, text: string): string {
  if (text.trim() === '') return '';
  return renderMarkup(markup, tidyText(text), {
    ...contextOf(anyPage(site), document, document.path, 'pl-draft-', 3),
    image: (path) =>
      draftImage(site, document, path) && site.base + editUrl('image', { document: document.path, path }).slice(1),
  }).html;
}
