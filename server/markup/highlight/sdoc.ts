import type { Language } from 'highlight.js';

const LINK = { scope: 'link', match: /\[(?:LINK|ANCHOR): [^[\]\n]*\]/ };

export const sdoc = (): Language => ({
  name: 'SDoc',
  contains: [
    { scope: 'keyword', match: /^\[{1,2}\/?[A-Z][A-Z\d_]*\]{1,2}/ },
    { begin: />>>$/, end: /^<<<$/, beginScope: 'meta', endScope: 'meta', contains: [LINK] },
    { scope: 'attr', match: /^ *(?:- )?[A-Z][\w-]*:/ },
    { scope: 'literal', match: /\b(?:True|False|None)$/ },
    LINK,
  ],
});
