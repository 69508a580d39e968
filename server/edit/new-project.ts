import { basename } from 'node:path';
import { textLocation } from '../graph/nodes.js';
import { UserError } from '../model/diagnostic.js';
import type { Edit } from './edit.js';

const skeleton = (title: string): Record<string, string> => ({
  'strictdoc.toml': `[project]
title = ${JSON.stringify(title)}
features = [
  "TABLE_SCREEN",
  "TRACEABILITY_SCREEN",
  "DEEP_TRACEABILITY_SCREEN",
  "TRACEABILITY_MATRIX_SCREEN",
  "PROJECT_STATISTICS_SCREEN",
  "TREE_MAP_SCREEN",
  "SEARCH",
  "REQUIREMENT_TO_SOURCE_TRACEABILITY",
]
include_doc_paths = ["/docs/**"]
include_source_paths = ["/src/**"]
`,
  'docs/system.sdoc': `[DOCUMENT]
TITLE: System requirements
PREFIX: SYS-
ROOT: True

[REQUIREMENT]
UID: SYS-1
TITLE: Sign of life
STATEMENT: >>>
The system shall tell its operator that it has started.
<<<
`,
  'docs/software.sdoc': `[DOCUMENT]
TITLE: Software requirements
PREFIX: SW-

[REQUIREMENT]
UID: SW-1
TITLE: Start-up message
STATEMENT: >>>
On start-up, the software shall print \`\`ready\`\` on its standard output.
<<<
RELATIONS:
- TYPE: Parent
  VALUE: SYS-1
`,
  'src/main.c': `#include <stdio.h>

/* @relation(SW-1, scope=function) */
int main(void)
{
	return puts("ready") == EOF;
}
`,
});

/** Adds the files of a small project: two documents, and code that is traced to them. It replaces nothing. */
export async function startProject(edit: Edit): Promise<void> {
  const { config, graph, readBytes } = edit.project;
  const files = Object.entries(skeleton(basename(config.root)));
  const taken = config.file ?? files.find(([path]) => readBytes(path))?.[0];
  if (taken) throw new UserError(`The folder already has ${taken}, so nothing was written. Name a new folder.`);
  // The new settings would leave these out, or change the title that their hashes cover.
  const atRisk = graph.nodes.find(
    ({ kind, comment, at }) => comment || (kind === 'requirement' && !at.path.startsWith('docs/')),
  );
  if (atRisk)
    throw new UserError(
      `The folder is a project already, with requirements in ${textLocation(atRisk).path}, so nothing was written. Run \`plumbline check\` in it as it is, or name a new folder.`,
    );
  await edit.apply(files.map(([path, content]) => ({ path, content })));
  for (const [path] of files) edit.note(path, 'new');
}
