export const SHORT_TEXT = { type: 'string', maxLength: 4000 } as const;

/** A query string of text parameters. */
export const textParameters = (names: readonly string[], required: readonly string[] = []) => ({
  type: 'object',
  properties: Object.fromEntries(names.map((name) => [name, SHORT_TEXT])),
  required,
  additionalProperties: false,
});

export const TEXT = { type: 'string' } as const;
export const FLAG = { type: 'boolean' } as const;
/** The values of all the controls that have one name, in their order. */
export const TEXTS = { type: 'array', items: TEXT, default: [] } as const;

export const oneOf = (values: readonly string[]) => ({ type: 'string', enum: values });

export const objectOf = (required: Record<string, object>, optional: Record<string, object> = {}) => ({
  type: 'object',
  properties: { ...required, ...optional },
  required: Object.keys(required),
  additionalProperties: false,
});
