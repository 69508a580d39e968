import type { Kind } from './model.js';

const DATE =
  /^(\d{4}-\d\d-\d\d)(?:[T ]((?:[01]\d|2[0-3]):[0-5]\d)(:[0-5]\d(?:\.\d+)?)?)?(Z|[+-](?:0\d|1[0-3]):[0-5]\d|[+-]14:00)?$/;

function dateTime(text: string): string | undefined {
  const [, day, time = '00:00', seconds = ':00', zone = ''] = DATE.exec(text) ?? [];
  const exists = day && !day.startsWith('0000') && new Date(day).toJSON()?.startsWith(day);
  return exists ? `${day}T${time}${seconds}${zone}` : undefined;
}

const matching = (pattern: RegExp) => (text: string) => (pattern.test(text) ? text : undefined);

const SPELLINGS: Partial<Record<Kind, (text: string) => string | undefined>> = {
  BOOLEAN: (text) => matching(/^(?:true|false|1|0)$/)(text.toLowerCase()),
  DATE: dateTime,
  INTEGER: matching(/^[+-]?\d+$/),
  REAL: (text) =>
    matching(/^(?:[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|-?INF|NaN)$/)(text.replace(/^(-?)Infinity$/, '$1INF')),
};

/** A text as XML Schema spells a value of this kind, or nothing if it is none. */
export const typedText = (kind: Kind, text: string): string | undefined => {
  const spell = SPELLINGS[kind];
  return spell ? spell(text.trim()) : text;
};

/** Equal for two spellings of one value, such as `1.50` and `1.5`. */
export function typedMeaning(kind: Kind, text: string): string {
  const typed = typedText(kind, text);
  if (typed === undefined) return text;
  if (kind === 'BOOLEAN') return String(typed === 'true' || typed === '1');
  if (kind === 'INTEGER') return String(BigInt(typed));
  if (kind === 'DATE') return String(Date.parse(/Z|[+-]\d\d:\d\d$/.test(typed) ? typed : `${typed}Z`));
  return kind === 'REAL' && Number.isFinite(Number(typed)) ? String(Number(typed)) : typed;
}
