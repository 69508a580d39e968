import { readReport } from '../../server/evidence/index.js';

export const read = (...lines) => readReport('run.log', `${lines.join('\n')}\n`);

export const outcomes = ({ value }) => value.results.map(({ name, status }) => `${status} ${name}`);

export const faults = ({ diagnostics }) =>
  diagnostics.map(({ line, severity, code, message }) => `${line} ${severity} ${code}: ${message}`);
