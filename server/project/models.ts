import type { GraphInput } from '../graph/input.js';
import type { Config } from '../model/config.js';
import { isModelName } from '../model/monitors.js';
import type { Readings } from './readings.js';

type Sources = GraphInput['sources'];

/** Adds to each source that is a formal model what it says and what its traces show. With none, nothing is loaded. */
export async function withModels(readings: Readings, config: Config, sources: Sources): Promise<Sources> {
  if (config.monitors.length === 0 && !sources.some(({ scan, path }) => scan && isModelName(path))) return sources;
  return (await import('./monitors.js')).readMonitors(readings, config, sources);
}
