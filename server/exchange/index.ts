import { INTERCHANGE_FORMATS } from './interchange.js';
import { PUBLISHING_FORMATS } from './publishing.js';

/** Every format by its name in `--formats`, but for `html`, which updates its folder in place. */
export const FORMATS = new Map(Object.entries({ ...INTERCHANGE_FORMATS, ...PUBLISHING_FORMATS }));
