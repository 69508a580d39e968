import { createHash } from 'node:crypto';
import { detectEncoding, rawLines } from '../../files/decode.js';
import { once } from '../../model/once.js';
import type { Project } from '../../project/types.js';
import { uniqueNames } from '../names.js';

export const digest = (algorithm: 'sha1' | 'sha256', content: Buffer | string): string =>
  createHash(algorithm).update(content).digest('hex');

export interface SpdxFile {
  id: string;
  name: string;
  type: 'DOCUMENTATION' | 'SOURCE';
  bytes: Buffer;
  /** The offset at which each line starts, and then the file's length. */
  lineStarts(): number[];
}

function lineStartsOf(bytes: Buffer): number[] {
  const { encoding, mark } = detectEncoding(bytes);
  const starts = [mark];
  for (const line of rawLines(bytes.subarray(mark), encoding)) {
    starts.push((starts.at(-1) as number) + line.bytes.length);
  }
  return starts;
}

/** The files, snippets and relationships of an SPDX document. Each is listed once, however often it is added. */
export class Elements {
  readonly files = new Map<string, SpdxFile | undefined>();
  readonly snippets = new Map<string, { SPDXID: string } & Record<string, unknown>>();
  readonly relationships = new Map<string, object>();
  readonly #unique = uniqueNames();
  readonly #project: Project;

  constructor(project: Project) {
    this.#project = project;
  }

  /** An SPDX ID holds only letters, digits, `.` and `-`. A name that needs more gets its hash, to keep it apart. */
  #id(kind: string, name: string): string {
    const safe = name.replace(/[^A-Za-z\d.-]+/g, '-');
    return this.#unique(`SPDXRef-${kind}-${safe}${safe === name ? '' : `-${digest('sha1', name).slice(0, 8)}`}`);
  }

  /** By its path from the project's root. Nothing if it can't be read. */
  file(path: string, type: SpdxFile['type']): SpdxFile | undefined {
    if (!this.files.has(path)) {
      const bytes = this.#project.readBytes(path);
      const made = bytes && { id: this.#id('File', path), name: `./${path}`, type, bytes };
      this.files.set(path, made && { ...made, lineStarts: once(() => lineStartsOf(made.bytes)) });
    }
    return this.files.get(path);
  }

  /** Whole lines of a file. SPDX counts bytes, like lines, from 1 and with both ends included. */
  snippet(kind: string, name: string, file: SpdxFile, [first, last]: [number, number], details: object): string {
    const key = [kind, name, file.id, first, last].join('\n');
    const known = this.snippets.get(key);
    if (known) return known.SPDXID;
    const starts = file.lineStarts();
    const start = (starts[first - 1] ?? 0) + 1;
    const end = Math.max(start, starts[last] ?? file.bytes.length);
    const range = (unit: string, from: number, to: number) => ({
      startPointer: { reference: file.id, [unit]: from },
      endPointer: { reference: file.id, [unit]: to },
    });
    const SPDXID = this.#id(kind, name);
    const ranges = [range('offset', start, end), range('lineNumber', first, last)];
    this.snippets.set(key, { SPDXID, ...details, snippetFromFile: file.id, ranges });
    this.relate(file.id, 'CONTAINS', SPDXID);
    return SPDXID;
  }

  relate(spdxElementId: string, relationshipType: string, relatedSpdxElement: string, comment?: string): void {
    const relationship = { spdxElementId, relationshipType, relatedSpdxElement, comment };
    this.relationships.set(JSON.stringify(relationship), relationship);
  }
}
