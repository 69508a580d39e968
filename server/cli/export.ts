import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { OUTPUT_MARKER } from '../files/walk.js';
import { filterNodes, pruneGraph } from '../graph/filter.js';
import { isError, UserError } from '../model/diagnostic.js';
import { chooseFrom } from '../model/suggest.js';
import type { Project } from '../project/types.js';
import { type OpenFlags, open } from './open.js';
import { count, describeDiagnostics, print, printError, UsageError } from './output.js';
import { queryFrom } from './query.js';

export interface SelectFlags extends OpenFlags {
  outputDir: string;
  keepGoing?: boolean;
  filterNodes?: string;
  filterRequirements?: string;
  filterSections?: string;
}

interface Flags extends SelectFlags {
  formats: string;
  projectTitle?: string;
  includedDocuments?: boolean;
}

type Exporter = (project: Project, outputDir: string, options: { includedDocuments: boolean }) => unknown;

/** Each format with its code, loaded when it is used, and the file or folder to open afterwards. */
const FORMATS = new Map<string, { load(): Promise<Exporter>; entry: string }>([
  ['html', { load: async () => (await import('../exchange/site/index.js')).exportSite, entry: 'index.html' }],
  ['json', { load: async () => (await import('../exchange/json/index.js')).exportJson, entry: 'index.json' }],
  ['sdoc', { load: async () => (await import('../exchange/sdoc/index.js')).exportSdoc, entry: '' }],
]);

/** Opens a project and leaves in it what the flags select. Stops at errors, unless told to keep going. */
export async function select(paths: string[], flags: SelectFlags): Promise<Project> {
  const [nodes, requirements, sections] = [flags.filterNodes, flags.filterRequirements, flags.filterSections].map(
    (text) => (text === undefined ? undefined : queryFrom(text)),
  );
  const { project } = await open(paths, flags);
  const { graph, diagnostics } = project;
  const errors = diagnostics.filter(isError);
  const warnings = diagnostics.filter(({ severity }) => severity === 'warning').length;
  process.stderr.write(describeDiagnostics(errors, process.stderr, project.read));
  if (errors.length && !flags.keepGoing) {
    throw new UserError(
      `The project has ${count(errors.length, 'error')}, so nothing was written. Add --keep-going to write the rest.`,
    );
  }
  if (warnings) printError(`The project has ${count(warnings, 'warning')}. Run \`plumbline check\` to see them.`);

  const views = [...new Set(project.files.flatMap((file) => file.views.map(({ id }) => id)))];
  if (flags.view !== undefined && !views.includes(flags.view)) {
    throw new UserError(
      `No document has the view ${flags.view}. ${views.length ? chooseFrom(flags.view, views) : 'Declare it under VIEWS.'}`,
    );
  }
  if (!nodes && !requirements && !sections) return project;
  const kept = filterNodes(graph, { nodes, requirements, sections });
  const dropped = new Set(graph.nodes.filter((node) => !kept.has(node)).flatMap(({ uid, mid }) => [uid, mid]));
  pruneGraph(graph, kept);
  return { ...project, diagnostics: diagnostics.filter(({ node }) => node === undefined || !dropped.has(node)) };
}

export async function run(paths: string[], flags: Flags): Promise<number> {
  const formats = [...new Set(flags.formats.split(',').map((name) => name.trim().toLowerCase()))].map((name) => {
    const format = FORMATS.get(name);
    if (!format) throw new UsageError(`There is no format "${name}". ${chooseFrom(name, [...FORMATS.keys()])}`);
    return { name, ...format };
  });
  const selected = await select(paths, flags);
  // The title is changed only now, since hashes cover the configured one and would all drift.
  const project = { ...selected, config: { ...selected.config, title: flags.projectTitle ?? selected.config.title } };
  for (const { name, load, entry } of formats) {
    const folder = join(flags.outputDir, name);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, OUTPUT_MARKER), '');
    await (await load())(project, flags.outputDir, { includedDocuments: flags.includedDocuments ?? false });
    print(join(folder, entry));
  }
  return 0;
}
