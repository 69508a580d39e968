import { frame } from '../frame.js';
import { createPage, type View } from '../page.js';
import type { Site } from '../site.js';

/** It is served at any address, so its links start from the root. */
export const notFoundView = (site: Site): View =>
  frame(
    { ...createPage(site, ''), href: (address) => site.base + address },
    { title: 'Not found', menu: '', template: '/screens/not-found', data: {} },
  );
