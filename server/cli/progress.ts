import type { Progress } from '../model/progress.js';

/** Work that is over sooner shows nothing. */
const QUIET_MS = 500;
const REDRAW_MS = 100;
const WIDTH = 24;
const CLEAR_LINE = '\r\x1b[2K';

type Terminal = Pick<NodeJS.WriteStream, 'isTTY' | 'columns' | 'write'>;

/** Runs work with a bar on one line of the terminal, which is cleared at the end. Elsewhere nothing is written. */
export async function withProgress<T>(
  work: (progress?: Progress) => Promise<T>,
  stream: Terminal = process.stderr,
  now = () => performance.now(),
): Promise<T> {
  if (!stream.isTTY || process.env.TERM === 'dumb') return work();
  let due = now() + QUIET_MS;
  let shown = false;
  try {
    return await work((task, done, total) => {
      if (now() < due) return;
      due = now() + REDRAW_MS;
      shown = true;
      const bar = '█'.repeat(Math.floor((WIDTH * Math.min(done, total)) / Math.max(1, total))).padEnd(WIDTH, '░');
      // A line that wraps could not be drawn over.
      stream.write(CLEAR_LINE + `${task} ${bar} ${done}/${total}`.slice(0, (stream.columns || 80) - 1));
    });
  } finally {
    if (shown) stream.write(CLEAR_LINE);
  }
}
