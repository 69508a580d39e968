import type { Diagnostic } from '../../model/diagnostic.js';

/** XML 1.0 can't hold most control characters, even as references. */
const escapeXml = (text: string): string =>
  text
    .replace(/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd')
    .replace(/[&<>"\t\n\r]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** JUnit XML with a case for each diagnostic, failed if it `fails` the check, and a passing one for each clean document. */
export function toJunit(
  diagnostics: readonly Diagnostic[],
  documents: readonly string[],
  fails: (found: Diagnostic) => boolean,
): string {
  const cases = diagnostics.map((found) => {
    const { severity, code, path, line, column, message, fix } = found;
    const text = escapeXml(`${path}:${line}:${column}: ${severity}: ${message} [${code}]${fix ? `\n${fix}` : ''}`);
    const body = fails(found)
      ? `<failure type="${escapeXml(code)}" message="${escapeXml(message)}">${text}</failure>`
      : `<system-out>${text}</system-out>`;
    const name = escapeXml(`${code} at ${line}:${column}: ${message}`);
    return `<testcase classname="${escapeXml(path)}" name="${name}" file="${escapeXml(path)}" line="${line}" time="0">${body}</testcase>`;
  });
  const faulty = new Set(diagnostics.map(({ path }) => path));
  const clean = documents
    .filter((path) => !faulty.has(path))
    .map((path) => `<testcase classname="${escapeXml(path)}" name="no findings" file="${escapeXml(path)}" time="0"/>`);
  const counts = `tests="${cases.length + clean.length}" failures="${diagnostics.filter(fails).length}" errors="0"`;
  const lines = [...cases, ...clean].map((line) => `    ${line}\n`).join('');
  return `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="plumbline" ${counts}>\n  <testsuite name="plumbline check" ${counts} skipped="0" time="0">\n${lines}  </testsuite>\n</testsuites>`;
}
