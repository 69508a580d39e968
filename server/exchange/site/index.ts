import { resolve } from 'node:path';
import type { Entry } from '../../pages/answers/catalog.js';
import { assetsFolder, assetsOf } from '../../pages/assets.js';
import { imageFiles } from '../../pages/images.js';
import { pagesOf, viewPage } from '../../pages/index.js';
import { createLibrary } from '../../pages/library.js';
import { createSite } from '../../pages/site.js';
import { createTemplates } from '../../pages/templates.js';
import { TextIndex } from '../../project/search/text-index.js';
import type { Project } from '../../project/types.js';
import { answersScript, dataScript } from './offline.js';
import { openOutput, type Written } from './output.js';

/** Writes the static site into `outputDir/html`. */
export async function exportSite(
  project: Project,
  outputDir: string,
  { includedDocuments }: { includedDocuments: boolean },
): Promise<Written> {
  const site = createSite(project, { served: false, includedDocuments });
  const library = createLibrary(site, new TextIndex<Entry>());
  const templates = createTemplates();
  const output = openOutput(resolve(outputDir, 'html'));
  const unused = new Set(['htmx.js', 'maths.css', 'mermaid.js']);

  for (const [path, listed] of pagesOf(site)) {
    const { template, data, page } = await viewPage(site, listed, { library: () => library, parameters: {} });
    output.write(path, templates.render(template, data));
    if (page.needs.maths) unused.delete('maths.css');
    if (page.needs.diagrams) unused.delete('mermaid.js');
  }
  for (const path of new Set([...imageFiles(project, false), ...project.attachments.values()])) {
    const bytes = project.readBytes(path);
    if (bytes) output.write(decodeURIComponent(site.addresses.file(path)), bytes);
  }
  const folder = decodeURIComponent(assetsFolder(site));
  for (const [name, { content }] of assetsOf(site)) if (!unused.has(name)) output.write(folder + name, content());
  output.write(`${folder}answers.js`, answersScript(templates));
  const { entries, ...rest } = library.catalog;
  output.write(`${folder}catalog.js`, dataScript('catalog', entries, rest));
  output.write(`${folder}subjects.js`, dataScript('subjects', await library.subjects()));
  return output.finish();
}
