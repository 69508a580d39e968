import type { Field } from '../model/document.js';
import type { Markup } from '../model/markup.js';
import type { GraphNode } from './types.js';

export const markupOf = (_node: GraphNode, field: Field): Markup => field.markup ?? 'Text';
