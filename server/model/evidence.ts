import type { Location } from './span.js';

/** One run of one test, as a report gives it. */
export interface TestResult {
  /** The name to show, with its suite. */
  name: string;
  status: 'passed' | 'failed' | 'skipped';
  /** Why it failed or was skipped. */
  message?: string;
  seconds?: number;
  /** Names that the test may have in the source, with their suites or modules, the most exact first. */
  names: string[];
  /** Its own name, without its suite or its parameters. */
  title?: string;
  /** The script or program that the result is for as a whole, if it may be that: a path, perhaps with no extension. */
  program?: string;
  /** It sums up other results of the report, as that of a suite does. */
  summary?: true;
  /** The test's file as the report gives it, perhaps as an absolute path on another machine. */
  file?: string;
  line?: number;
  /** Its place in the report. */
  at: Location;
}

/** How often each line of a source file ran. Lines that hold no code are left out. */
export interface FileCoverage {
  /** As the report gives it, perhaps as an absolute path on another machine. */
  file: string;
  lines: [line: number, hits: number][];
  at: Location;
}

export interface Report {
  results: TestResult[];
  coverage: FileCoverage[];
}
