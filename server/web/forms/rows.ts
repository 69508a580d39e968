import { UserError } from '../../model/diagnostic.js';
import { TEXTS } from '../routes/schemas.js';

/** A list of rows comes as one list for each column, under `NAME.COLUMN`. */
export type Columns = Record<`${string}.${string}`, string[] | undefined>;

export const columnsSchema = (name: string, columns: readonly string[]) =>
  Object.fromEntries(columns.map((column) => [`${name}.${column}`, TEXTS]));

export function rowsIn<C extends string>(body: Columns, name: string, columns: readonly C[]): Record<C, string>[] {
  const lists = columns.map((column) => body[`${name}.${column}`] ?? []);
  const count = lists[0]?.length ?? 0;
  if (lists.some(({ length }) => length !== count)) throw new UserError(`Some ${name} came without all its parts.`);
  return Array.from(
    { length: count },
    (_, row) => Object.fromEntries(columns.map((column, index) => [column, lists[index]?.[row]])) as Record<C, string>,
  );
}

export const unlessBlank = (text: string): string | undefined => text.trim() || undefined;
