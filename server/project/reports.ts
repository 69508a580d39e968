import { gunzipSync } from 'node:zlib';
import { readReport } from '../evidence/index.js';
import { detectEncoding } from '../files/decode.js';
import { MAX_FILE_BYTES, Unreadable } from '../files/tree.js';
import type { GraphInput } from '../graph/input.js';
import { error } from '../model/diagnostic.js';
import { startOf } from '../model/span.js';
import type { Readings } from './readings.js';

/** A log from a serial console often has stray zero bytes, which would make it count as binary. */
const withoutZeros = (bytes: Buffer): Buffer =>
  bytes.includes(0) && !detectEncoding(bytes).encoding.startsWith('utf-16')
    ? Buffer.from(bytes.filter((byte) => byte !== 0))
    : bytes;

export function unpack(bytes: Buffer): Buffer | Unreadable {
  try {
    return withoutZeros(
      bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes, { maxOutputLength: MAX_FILE_BYTES }) : bytes,
    );
  } catch (failure) {
    return new Unreadable(`can't be unpacked: ${(failure as Error).message}`);
  }
}

export const readReports = (readings: Readings, paths: readonly string[]): GraphInput['reports'] =>
  paths.flatMap((path) => {
    const report = readings.read(path, { kind: 'report', read: readReport, unpack });
    if (!(report instanceof Unreadable)) return report ? [{ path, report }] : [];
    readings.diagnostics.push(error('unreadable', startOf(path), `the file ${report.reason}`));
    return [];
  });
