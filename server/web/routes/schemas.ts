const LONGEST_VALUE = 4000;

/** A query string of text parameters. */
export const textParameters = (names: readonly string[], required: readonly string[] = []) => ({
  type: 'object',
  properties: Object.fromEntries(names.map((name) => [name, { type: 'string', maxLength: LONGEST_VALUE }])),
  required,
  additionalProperties: false,
});
