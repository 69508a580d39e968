export const MARKUPS = ['RST', 'Markdown', 'HTML', 'Text'] as const;
export type Markup = (typeof MARKUPS)[number];

/** Something in a field's text that points outside the field, or that can be pointed at. */
export interface Mark {
  /** `link` is `[LINK: …]` and `anchor` is `[ANCHOR: …]`. An `equation` is a label, which `equation-link` cites. */
  kind: 'link' | 'anchor' | 'image' | 'attachment' | 'equation' | 'equation-link';
  /** The ID, the path as written, or the label. An `attachment` is a link into an `_assets` folder, and has no line. */
  value: string;
  title?: string;
  /** Lines after the text's first, so 0 for the first. */
  line: number;
}

export interface MarkupFault {
  message: string;
  /** Lines after the text's first. */
  line: number;
}
