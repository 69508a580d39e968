import type { Location } from './span.js';

export type Severity = 'error' | 'warning' | 'info';

export interface Diagnostic extends Location {
  severity: Severity;
  /** A stable name in kebab case, listed in docs/diagnostics.md. */
  code: string;
  message: string;
  /** The UID, or else the MID, of the node concerned. */
  node?: string;
  /** What to do about it, as a sentence. */
  fix?: string;
}

export interface Details {
  node?: string | undefined;
  fix?: string | undefined;
}

export function diagnostic(
  severity: Severity,
  code: string,
  { path, line, column }: Location,
  message: string,
  { node, fix }: Details = {},
): Diagnostic {
  const result: Diagnostic = { severity, code, path, line, column, message };
  if (node !== undefined) result.node = node;
  if (fix !== undefined) result.fix = fix;
  return result;
}

export const error = diagnostic.bind(null, 'error');
export const warning = diagnostic.bind(null, 'warning');
export const info = diagnostic.bind(null, 'info');

export const isError = (found: Diagnostic): boolean => found.severity === 'error';

/** Orders by code unit, so that results don't depend on the locale. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

export const byLocation = (a: Location, b: Location): number =>
  compareText(a.path, b.path) || a.line - b.line || a.column - b.column;

/** A mistake of the user's that ends a command or a request. It is shown as a message, never as a stack trace. */
export class UserError extends Error {
  readonly diagnostics: Diagnostic[];

  constructor(message: string, diagnostics: Diagnostic[] = []) {
    super(message);
    this.diagnostics = diagnostics;
  }
}
