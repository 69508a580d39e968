import { parentPort, workerData } from 'node:worker_threads';
import { type Diagnostic, UserError } from '../model/diagnostic.js';
import { openProject } from '../project/index.js';
import type { OpenOptions } from '../project/types.js';
import { type Job, type Made, runJob } from './job.js';

// The whole life of a thread that makes one export. A graph can't be handed over, so it opens the project itself.

export interface Order {
  open: OpenOptions;
  job: Job;
}

export type Answer = Made | { refusal: string; diagnostics: Diagnostic[] };

const answer = (message: Answer, buffers: ArrayBuffer[] = []) => parentPort?.postMessage(message, buffers);

try {
  const { open, job } = workerData as Order;
  const { files, warnings } = await runJob(await openProject(open), job);
  // Each gets memory of its own, which can be handed over without a copy.
  const copies = [...files].map(([path, content]) => [path, new Uint8Array(Buffer.from(content))] as const);
  answer(
    { files: new Map(copies) as Made['files'], warnings },
    copies.map(([, { buffer }]) => buffer),
  );
} catch (failure) {
  if (!(failure instanceof UserError)) throw failure;
  answer({ refusal: failure.message, diagnostics: failure.diagnostics });
}
