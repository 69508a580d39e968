import { type Parameters, withParameters } from './labels.js';

export interface Paging {
  total: number;
  /** The places of the first and the last item shown, from 1. */
  from: number;
  to: number;
  previous: string | undefined;
  next: string | undefined;
}

/** The items that the parameter `page` asks for: a number from 1, or `all`. */
export function paginate<T>(
  items: readonly T[],
  size: number,
  href: string,
  parameters: Parameters,
): { shown: T[]; paging: Paging } {
  const each = parameters.page === 'all' ? Math.max(1, items.length) : size;
  const last = Math.max(1, Math.ceil(items.length / each));
  const page = Math.min(last, Math.max(1, Number.parseInt(parameters.page ?? '', 10) || 1));
  const shown = items.slice((page - 1) * each, page * each);
  const link = (number: number): string | undefined =>
    number < 1 || number > last ? undefined : withParameters(href, { ...parameters, page: String(number) });
  const from = (page - 1) * each + 1;
  return {
    shown,
    paging: { total: items.length, from, to: from + shown.length - 1, previous: link(page - 1), next: link(page + 1) },
  };
}
