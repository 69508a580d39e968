const words = (list: string): string[] => list.trim().split(/\s+/);

export const ALLOWED_TAGS = new Set(
  words(`a abbr address article aside b bdi bdo big blockquote br caption center cite code col colgroup dd del details
    dfn div dl dt em figcaption figure font footer h1 h2 h3 h4 h5 h6 header hr i ins kbd li mark ol p pre q rp rt ruby
    s samp section small span strike strong sub summary sup table tbody td tfoot th thead time tr tt u ul var wbr
    math menclose mfrac mi mmultiscripts mn mo mover mpadded mphantom mprescripts mroot mrow ms mspace msqrt mstyle msub
    msubsup msup mtable mtd mtext mtr munder munderover semantics annotation`),
);

export const ALLOWED_ATTRIBUTES: Record<string, string[]> = {
  '*': words('id class title lang dir align'),
  a: ['href'],
  col: words('span width'),
  colgroup: words('span width'),
  details: ['open'],
  font: ['color'],
  li: ['value'],
  math: ['display'],
  mi: ['mathvariant'],
  ol: words('start type reversed'),
  table: words('width border'),
  td: words('colspan rowspan valign width'),
  th: words('colspan rowspan valign width scope'),
  time: ['datetime'],
};

export const VOID_TAGS = new Set(words('br col hr wbr'));

/** Tags of a whole page, which mean nothing in a field. What they hold is kept. */
export const SKIPPED_TAGS = new Set(words('html head body main nav meta picture source'));

/** What these hold is no text, so it is left out with them. */
export const DROPPED_TAGS = new Set(words('script style svg'));

/** In these a link or an anchor is text. */
export const LITERAL_TAGS = new Set(words('code pre samp tt'));
