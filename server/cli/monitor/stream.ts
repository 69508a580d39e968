import { closeSync, openSync, readSync } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { error } from '../../model/diagnostic.js';
import { TraceDecoder } from '../../monitors/trace/decoder.js';
import type { TraceReplay } from '../../monitors/trace/index.js';

/** Larger pieces are slower, since each then needs fresh pages of memory. */
const CHUNK_BYTES = 2 ** 16;

/** Unlike a stream, this doesn't wait on another thread for each piece. */
async function* readPieces(path: string): AsyncGenerator<Buffer> {
  const file = openSync(path, 'r');
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = readSync(file, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(file);
  }
}

/** The bytes of a file or of standard input, unpacked if they are gzipped. */
async function* chunksOf(path: string): AsyncGenerator<Buffer> {
  const chunks: AsyncIterableIterator<Buffer> = path === '-' ? process.stdin[Symbol.asyncIterator]() : readPieces(path);
  const { value: first, done } = await chunks.next();
  if (done) return;
  const all = (async function* () {
    yield first;
    yield* chunks;
  })();
  // The pipeline's failure reaches the caller through the stream that is read.
  yield* first[0] === 0x1f && first[1] === 0x8b ? pipeline(Readable.from(all), createGunzip(), () => {}) : all;
}

/** Feeds a trace to a replay. `pause` is awaited after each piece. */
export async function streamTrace(path: string, replay: TraceReplay, pause?: () => Promise<void>): Promise<void> {
  const decoder = new TraceDecoder(replay);
  try {
    for await (const chunk of chunksOf(path)) {
      decoder.write(chunk);
      await pause?.();
      if (replay.stopped) break;
    }
    decoder.end();
  } catch (failure) {
    const { code, message } = failure as NodeJS.ErrnoException;
    if (!code?.startsWith('Z_')) throw failure;
    const { tally } = replay;
    tally.diagnostics.push(error('bad-trace', tally.at(tally.lines + 1), `the file can't be unpacked: ${message}`));
  } finally {
    if (path === '-') process.stdin.destroy();
  }
}
