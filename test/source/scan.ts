import { scanSource } from '../../server/source/index.js';

export const scan = (path, text, customTags = []) => scanSource(path, text, { markers: true, customTags });

/** Each item as `kind name begin-end`. */
export const itemsOf = (path, text) =>
  scan(path, text).value.items.map(({ kind, name, begin, end }) => `${kind} ${name} ${begin}-${end}`);

/** Each marker as `IDs scope begin-end`. */
export const markersOf = (path, text) =>
  scan(path, text).value.markers.map(
    ({ ids, scope, begin, end }) => `${ids.map(({ value }) => value)} ${scope} ${begin}-${end}`,
  );

/** Each diagnostic as `line code: message`. */
export const faultsOf = (path, text, customTags = []) =>
  scan(path, text, customTags).diagnostics.map(({ line, code, message }) => `${line} ${code}: ${message}`);

export const lines = (...parts) => `${parts.join('\n')}\n`;
