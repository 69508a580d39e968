import { documentAt } from '../graph/find.js';
import type { Project } from '../project/types.js';
import type { Files, Format } from './format.js';
import { FORMATS } from './index.js';

/** An export as plain data, so that another process can be asked for it. */
export interface Job {
  format: string;
  /** One PDF in place of one a document: of the document with this path, or else of all. */
  single?: { document: string | undefined } | undefined;
}

export interface Made {
  files: Files;
  warnings: string[];
}

export async function runJob(project: Project, { format, single }: Job): Promise<Made> {
  const warnings: string[] = [];
  const options = { warn: (message: string) => void warnings.push(message) };
  const document = single?.document === undefined ? undefined : documentAt(project, single.document);
  const files = single
    ? await (await import('./pdf/index.js')).printDocuments(project, [document], options)
    : await (await (FORMATS.get(format) as Format).load())(project, options);
  return { files, warnings };
}
