import type { MarkupFault } from '../model/markup.js';
import { splitTags } from './tags.js';
import { classed, type Element, type Parsed } from './tree.js';

export function parseText(text: string): Parsed {
  const faults: MarkupFault[] = [];
  const pieces = splitTags(text.trimEnd(), 0, faults, { anchors: true });
  return { pieces: pieces.length > 0 ? [classed('div', 'plain-text', pieces)] : [], faults };
}

/** Shows markup that can't be read. Its links and anchors still work. */
export const asWritten = (source: string, line: number, faults: MarkupFault[]): Element =>
  classed('pre', 'faulty', splitTags(source, line, faults, { anchors: true }));
