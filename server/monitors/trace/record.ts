/** A line of an ftrace text or a row of a CSV. A reader hands out the same object each time, with new contents. */
export interface TraceRecord {
  line: number;
  /** The tracepoint, or what the column `event` holds. */
  name: string;
  /** In nanoseconds, as `Timeline` counts them. NaN if it has none. */
  time(): number;
  /** Ends the replay if the record has no such field, since a misspelt name must not just match nothing. */
  field(name: string): string;
  /** The instance that it concerns, given the scope and perhaps the field that names it. Empty for the only one. */
  instance(scope: string | undefined, field: string | undefined): string;
  refuse(message: string): never;
}
