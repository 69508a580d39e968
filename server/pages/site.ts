import type { GraphDocument, GraphSource } from '../graph/types.js';
import type { Feature } from '../model/config.js';
import type { Project } from '../project/types.js';
import { type Addresses, createAddresses } from './addresses.js';

export interface SiteOptions {
  /** A served site can fetch parts of pages; a static one has to hold everything. */
  served: boolean;
  /** Whether a document that another includes also has pages of its own. */
  includedDocuments: boolean;
  /** Whether pages have the controls that change the project. */
  editable?: boolean;
}

/** The pages of a project as it stood at one moment. */
export interface Site extends SiteOptions {
  editable: boolean;
  /** The path of its root on the server, for links that are shown at any address. */
  base: string;
  project: Project;
  addresses: Addresses;
  has(feature: Feature): boolean;
  hasDocumentPage(document: GraphDocument): boolean;
  hasSourcePage(source: GraphSource): boolean;
}

export function createSite(project: Project, options: SiteOptions): Site {
  const faulty = new Set(project.diagnostics.map(({ path }) => path));
  return {
    editable: false,
    base: '/',
    ...options,
    project,
    addresses: createAddresses(project),
    has: (feature) => project.config.features.includes(feature),
    hasDocumentPage: (document) => options.includedDocuments || !document.includedAs,
    hasSourcePage: (source) => options.served || source.links.length > 0 || faulty.has(source.file),
  };
}
