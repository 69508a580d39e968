import { buffer } from 'node:stream/consumers';
import { isRooted, normalisePath } from '../../files/paths.js';
import { MAX_FILE_BYTES } from '../../files/tree.js';
import { UserError } from '../../model/diagnostic.js';
import { type InputFile, refuse } from './types.js';

const MAX_ENTRIES = 50_000;
const SPLIT = 'Export it in several smaller parts.';
const LIMIT = `${MAX_FILE_BYTES / 2 ** 20} MB`;

export const isZip = (bytes: Buffer): boolean => /^PK\p{Cc}{2}/u.test(bytes.toString('latin1', 0, 4));

export function checkSize(name: string, size: number): void {
  if (size === 0) refuse(name, 'the file is empty');
  if (size > MAX_FILE_BYTES) refuse(name, `the file is larger than ${LIMIT}`, SPLIT);
}

/** The files in a zip archive by their paths, none of which leads out of it. Sizes are checked before unpacking. */
export async function unzip({ name, bytes }: InputFile): Promise<Map<string, Buffer>> {
  const [{ default: yauzl }, { crc32 }] = await Promise.all([import('yauzl'), import('node:zlib')]);
  try {
    const archive = await yauzl.fromBufferPromise(bytes, { decodeStrings: false });
    if (archive.entryCount > MAX_ENTRIES) refuse(name, `the archive holds more than ${MAX_ENTRIES} files`, SPLIT);
    const entries = new Map<string, import('yauzl').Entry>();
    let size = 0;
    for await (const entry of archive.eachEntry()) {
      const { generalPurposeBitFlag, fileNameRaw, extraFields } = entry;
      const written = yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
      const path = normalisePath(written);
      if (isRooted(path) || path.split('/')[0] === '..') refuse(name, `the path ${written} leads out of the archive`);
      if (entry.isEncrypted()) refuse(name, 'the archive is encrypted', 'Pack it again without a password.');
      size += entry.uncompressedSize;
      if (size > MAX_FILE_BYTES) refuse(name, `the archive unpacks to more than ${LIMIT}`, SPLIT);
      if (!written.endsWith('/') && !path.startsWith('__MACOSX/')) entries.set(path, entry);
    }
    const files = new Map<string, Buffer>();
    for (const [path, entry] of entries) {
      const content = await buffer(await archive.openReadStreamPromise(entry));
      if (crc32(content) !== entry.crc32) throw new Error(`${path} has a wrong checksum`);
      files.set(path, content);
    }
    return files;
  } catch (failure) {
    if (failure instanceof UserError) throw failure;
    return refuse(name, `the archive is cut off or damaged: ${(failure as Error).message}`, 'Get the file again.');
  }
}
