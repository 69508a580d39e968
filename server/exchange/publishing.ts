import type { Format } from './format.js';

/** The formats in which a project is published. */
export const PUBLISHING_FORMATS: Record<string, Format> = {};
