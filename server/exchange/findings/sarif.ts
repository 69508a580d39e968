import { posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from '../../files/package-root.js';
import type { Diagnostic } from '../../model/diagnostic.js';

const LEVELS = { error: 'error', warning: 'warning', info: 'note' };

/** SARIF 2.1.0. Review tools take paths from the repository's root, so `prefix` leads from there to the project. */
export function toSarif(diagnostics: readonly Diagnostic[], root: string, prefix: string): string {
  const codes = [...new Set(diagnostics.map(({ code }) => code))].sort();
  const base = pathToFileURL(`${root}/${'../'.repeat(prefix.split('/').length - 1)}`).href;
  const results = diagnostics.map(({ severity, code, path, line, column, message, node, fix }) => ({
    ruleId: code,
    ruleIndex: codes.indexOf(code),
    level: LEVELS[severity],
    // In a SARIF message, square brackets make a link.
    message: { text: (fix ? `${message}. ${fix}` : message).replace(/[[\]]/g, '\\$&') },
    locations: [
      {
        physicalLocation: {
          artifactLocation: {
            uri: posix.join(prefix, path).split('/').map(encodeURIComponent).join('/'),
            uriBaseId: 'ROOT',
          },
          region: { startLine: line, startColumn: column },
        },
        logicalLocations: node === undefined ? undefined : [{ name: node }],
      },
    ],
  }));
  const driver = {
    name: 'Plumbline',
    version: version(),
    rules: codes.map((id) => ({ id, shortDescription: { text: id.replaceAll('-', ' ') } })),
  };
  const run = { tool: { driver }, originalUriBaseIds: { ROOT: { uri: base } }, columnKind: 'utf16CodeUnits', results };
  return JSON.stringify(
    { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] },
    null,
    2,
  );
}
