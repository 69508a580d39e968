import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { error } from '../../model/diagnostic.js';
import { TraceDecoder } from '../../monitors/trace/decoder.js';
import type { TraceReplay } from '../../monitors/trace/index.js';

/** The bytes of a file or of standard input, unpacked if they are gzipped. */
async function* chunksOf(path: string): AsyncGenerator<Buffer> {
  const chunks: AsyncIterableIterator<Buffer> = (path === '-' ? process.stdin : createReadStream(path))[
    Symbol.asyncIterator
  ]();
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
