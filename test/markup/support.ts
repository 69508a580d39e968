import { inspectMarkup, renderMarkup } from '../../server/markup/index.js';

/** Knows every ID, image and equation but those that start with "missing", in any letter case. */
export const CONTEXT = {
  link: (id) => (/^missing/i.test(id) ? undefined : { href: `doc.html#${id}`, title: `Title of ${id}` }),
  image: (path) => (/^missing/i.test(path) ? undefined : `assets/${path}`),
  equation: (label) => (/^missing/i.test(label) ? undefined : { number: 7, href: `#eq-${label}`, id: `eq-${label}` }),
  idPrefix: 'f1-',
  headingLevel: 3,
};

export const render = (markup, text) => renderMarkup(markup, text, CONTEXT);

export const html = (markup, text) => render(markup, text).html;

export const faults = (markup, text) => inspectMarkup(markup, text).faults;

export const marks = (markup, text) => inspectMarkup(markup, text).marks;

export const link = (id) => `<a class="ref" href="doc.html#${id}" data-id="${id}">Title of ${id}</a>`;

const ENTITIES = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"', '&#39;': "'", '&#x27;': "'" };

export const visibleText = (markup) =>
  markup.replace(/<[^>]*>/g, '').replace(/&[#\w]+;/g, (entity) => ENTITIES[entity] ?? entity);
