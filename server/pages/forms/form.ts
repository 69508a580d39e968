import { withParameters } from '../answers/labels.js';
import { createPage, type Page } from '../page.js';
import type { Site } from '../site.js';

/** What `edit/parts/form` puts around a form's controls. */
export interface FormFrame {
  title: string;
  /** The file that it is about. */
  place?: string | undefined;
  /** The route that it is sent to, below `/_edit/`. */
  action?: string;
  hidden?: Record<string, string | undefined>;
  submit?: string;
  danger?: boolean;
  /** It sends a file. */
  upload?: boolean;
  look?: 'broad';
  /** The title is only for those who can't see where the form stands. */
  untitled?: boolean;
  /** It names its keys. */
  keys?: boolean;
  /** It comes with things in it that were typed earlier. */
  unsaved?: boolean;
}

export const formView = (template: string, form: FormFrame, data: object = {}) => ({
  template: `/edit/${template}`,
  data: { form, ...data },
});

/** A form may be shown on any page, so its links start at the root. */
export const anyPage = (site: Site): Page => ({ ...createPage(site, ''), href: (address) => site.base + address });

/** For a script, which takes the leading slash for the site's root, wherever that is. */
export const editUrl = (path: string, parameters: Record<string, string | undefined>): string =>
  `/${withParameters(`_edit/${path}`, parameters)}`;

/** The opposite of `splitList`, for one item. */
export const listItem = (item: string): string => (/[,()]/.test(item) ? `"${item}"` : item);
