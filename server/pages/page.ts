import { relativeTo } from './addresses.js';
import type { Site } from './site.js';

/** One page while it is being made. */
export interface Page {
  site: Site;
  address: string;
  /** A single file that has to work with nothing beside it. */
  standalone: boolean;
  /** The reader has asked for all of a long page at once. */
  whole?: boolean | undefined;
  /** A link from this page. A standalone page has none to other pages. */
  href(address: string): string | undefined;
  /** What the texts shown so far need. */
  needs: { maths: boolean; diagrams: boolean };
}

export function createPage(site: Site, address: string, standaloneFor?: string): Page {
  const relative = relativeTo(standaloneFor ?? address);
  const within = (target: string): string | undefined => {
    if (target === standaloneFor) return '#pl-main';
    const href = relative(target);
    return href.startsWith('#') ? href : undefined;
  };
  return {
    site,
    address,
    standalone: standaloneFor !== undefined,
    href: standaloneFor === undefined ? relative : within,
    needs: { maths: false, diagrams: false },
  };
}

/** A template, and what it shows. */
export interface View {
  template: string;
  data: object;
}

export interface Screen extends View {
  title: string;
  /** The entry of the main menu that it belongs to. */
  menu?: string;
}
