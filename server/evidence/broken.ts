import { type Diagnostic, error } from '../model/diagnostic.js';
import type { TestResult } from '../model/evidence.js';
import type { Location } from '../model/span.js';

export const RUN_AGAIN = 'Run the tests again, and check that the whole report is saved.';

export const badReport = (at: Location, message: string, fix = RUN_AGAIN): Diagnostic =>
  error('bad-report', at, message, { fix });

/** What is missing from a broken run may be the failure, so its passes prove nothing. Its failures stand. */
export function distrust(results: readonly TestResult[]): void {
  for (const result of results) {
    if (result.status !== 'passed') continue;
    result.status = 'skipped';
    result.message = 'Reported as passed, but the report is broken or incomplete.';
  }
}
