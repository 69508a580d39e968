import { isAscii } from 'node:buffer';
import { closeSync, constants, openSync, readSync } from 'node:fs';

/** Small enough for its text to be collected young, so that a large tree is gone through in the same memory. */
const PIECE = 64 * 1024;
/** Pieces share this much, which is more than any sign that is looked for. */
const OVERLAP = 1024;
const buffer = Buffer.allocUnsafeSlow(PIECE);

/**
 * Whether a file is plain ASCII text in which no stretch passes a test. It is false whenever a proper reading has to
 * decide, as for a symbolic link or another encoding, and costs a fraction of that reading.
 */
export function surelyLacks(file: string, test: (text: string) => boolean): boolean {
  let descriptor: number | undefined;
  try {
    if (constants.O_NOFOLLOW === undefined) return false;
    descriptor = openSync(file, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
    for (let position = 0; ; position += PIECE - OVERLAP) {
      const length = readSync(descriptor, buffer, 0, PIECE, position);
      const piece = buffer.subarray(0, length);
      if (!isAscii(piece) || piece.includes(0) || test(piece.toString('latin1'))) return false;
      // Some file systems give less than was asked for before the end.
      if (length < PIECE) return readSync(descriptor, buffer, 0, 1, position + length) === 0;
    }
  } catch {
    return false;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
