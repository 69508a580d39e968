import type { Field } from '../../model/document.js';

export interface Chip {
  label: string;
  values?: string[];
  html?: string | undefined;
  /** The whole of what is shown in short. */
  title?: string;
}

/** The fields that ReqIF.ForeignCreatedBy and its like are imported as. Nearly every object from DOORS has them all. */
const PROVENANCE = /^FOREIGN_(?:(?:CREATED|MODIFIED)_(?:ON|BY)|CREATED_THRU)$/;
const EVENTS = { Created: 'FOREIGN_CREATED', Modified: 'FOREIGN_MODIFIED' };

/** A chip for each field, but only two, at the end, for who made and changed the thing in another tool and when. */
export function chipsFor<T extends Pick<Field, 'name' | 'value'>>(
  fields: readonly T[],
  chipOf: (field: T) => Chip,
): Chip[] {
  const own = fields.filter(({ name }) => !PROVENANCE.test(name));
  const chips = own.map(chipOf);
  if (own.length === fields.length) return chips;
  for (const [label, prefix] of Object.entries(EVENTS)) {
    const [on, by, thru] = ['ON', 'BY', 'THRU'].map((part) =>
      fields.flatMap(({ name, value }) => (name === `${prefix}_${part}` ? value.trim() : [])).join(', '),
    );
    const told = (when = '') => [when, by && `by ${by}`, thru && `(${thru})`].filter(Boolean).join(' ');
    if (told(on))
      chips.push({ label, values: [told(on?.replace(/(?<=\d{4}-\d\d-\d\d)T[\d:.+Z-]+/g, ''))], title: told(on) });
  }
  return chips;
}
