// A spreadsheet program runs a CSV cell that starts like a formula. A leading apostrophe makes it text.

const STARTS_FORMULA = /^'*[=+\-@\t\r＝＋－＠]/;

/** Text that already starts with an apostrophe and a sign gets one more, so that it comes back unchanged. */
export const escapeFormula = (text: string): string => (STARTS_FORMULA.test(text) ? `'${text}` : text);

export const unescapeFormula = (text: string): string =>
  text[0] === "'" && STARTS_FORMULA.test(text) ? text.slice(1) : text;
