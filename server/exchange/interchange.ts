import type { Format } from './format.js';

/** The formats that other programs read. */
export const INTERCHANGE_FORMATS: Record<string, Format> = {
  json: { folder: 'json', title: 'JSON', load: async () => (await import('./json/index.js')).jsonFiles },
  sdoc: { folder: 'sdoc', title: 'SDoc', load: async () => (await import('./sdoc/index.js')).sdocFiles },
};
