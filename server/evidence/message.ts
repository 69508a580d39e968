const LONGEST_MESSAGE = 2000;

/** The `message` of a result, if there is any text. A whole log stays in its report. */
export function messageOf(text: string | undefined): { message?: string } {
  const message = text?.trim();
  if (!message) return {};
  return { message: message.length > LONGEST_MESSAGE ? `${message.slice(0, LONGEST_MESSAGE)}…` : message };
}

/** The property with a number that an attribute gives, if it is one. */
export function numberAs<Key extends string>(key: Key, text: string | undefined): { [name in Key]?: number } {
  const value = text?.trim() ? Number(text) : Number.NaN;
  return Number.isFinite(value) && value >= 0 ? ({ [key]: value } as Record<Key, number>) : {};
}
