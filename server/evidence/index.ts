import type { Reading } from '../model/document.js';
import type { Report, TestResult } from '../model/evidence.js';
import { type Location, startOf } from '../model/span.js';
import { badReport, distrust } from './broken.js';
import { readCoverageJson, readLcov } from './coverage.js';
import { readJunit } from './junit.js';
import { readRobot } from './robot.js';
import { readTap } from './tap.js';
import { readTapLines } from './tap-lines.js';
import { type Element, readXml } from './xml.js';

const REPORT_NAME = /\.(?:junit\.xml|robot\.xml|gcov\.json(?:\.gz)?|k?tap|lcov)$|(?:^|\/)lcov\.info$/i;
const FORMATS = 'Give JUnit XML, Robot Framework XML, KTAP, TAP, lcov, or the JSON of gcov or gcovr.';

/** By the name of the root element. */
const XML_READERS = new Map<string, (elements: Element[]) => TestResult[]>([
  ['testsuites', readJunit],
  ['testsuite', readJunit],
  ['robot', readRobot],
]);

/** Whether a file is read as a report with no configuration. */
export const isReportName = (path: string): boolean => REPORT_NAME.test(path);

const unknown = (at: Location, message: string): Reading<Report> => ({
  diagnostics: [badReport(at, message, FORMATS)],
});

function readXmlReport(path: string, text: string): Reading<Report> {
  const { elements, fault } = readXml(path, text);
  const root = elements[0];
  if (!root) return { diagnostics: fault ? [fault] : [] };
  const results = XML_READERS.get(root.name)?.(elements);
  if (!results) return unknown(root.at, `XML that starts with <${root.name}> is no report of a known format`);
  if (fault) distrust(results);
  return { value: { results, coverage: [] }, diagnostics: fault ? [fault] : [] };
}

/** Reads test results or coverage data, and tells the format by the content. */
export function readReport(path: string, text: string): Reading<Report> {
  if (!text.trim()) return { diagnostics: [badReport(startOf(path), 'the report is empty')] };
  if (/^\s*<[?!A-Za-z]/.test(text)) return readXmlReport(path, text);
  if (/^\s*\{/.test(text)) return readCoverageJson(path, text);
  if (/^[^\S\n]*SF:/m.test(text) && /^\s*(?:#.*\n\s*){0,1000}(?:TN|SF|VER):/.test(text)) return readLcov(path, text);
  const lines = readTapLines(text);
  if (lines.some(({ kind }) => kind !== 'remark')) return readTap(path, lines);
  return unknown(startOf(path), 'the file holds no test results or coverage data of a known format');
}
