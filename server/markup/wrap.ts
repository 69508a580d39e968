import type { Markup } from '../model/markup.js';

export const wrapText = (_markup: Markup, text: string, _width: number): string => text;
