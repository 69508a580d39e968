import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { packagePath } from '../files/package-root.js';
import { UserError } from '../model/diagnostic.js';
import type { Made } from './job.js';
import type { Answer, Order } from './job-thread.js';

/** Makes an export of the files as they are on disk, in another thread. */
export async function runJobAside(order: Order): Promise<Made> {
  const worker = new Worker(packagePath('dist/exchange/job-thread.js'), { workerData: order, execArgv: [] });
  const answered = once(worker, 'message');
  // A server that is told to stop doesn't wait for it.
  worker.unref();
  const [answer] = (await answered) as [Answer];
  if ('refusal' in answer) throw new UserError(answer.refusal, answer.diagnostics);
  const wrap = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return { ...answer, files: new Map([...answer.files].map(([path, bytes]) => [path, wrap(bytes as Uint8Array)])) };
}
