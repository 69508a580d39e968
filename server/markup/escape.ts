const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Makes text safe between tags and inside a quoted attribute. */
export const escapeHtml = (text: string): string =>
  /[&<>"']/.test(text) ? text.replace(/[&<>"']/g, (found) => ENTITIES[found] ?? found) : text;

export type Attributes = Record<string, string | number | undefined>;

export function openTag(name: string, attributes: Attributes = {}): string {
  let html = `<${name}`;
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined) html += ` ${key}="${escapeHtml(String(value))}"`;
  }
  return `${html}>`;
}

export const enclose = (name: string, attributes: Attributes, html: string): string =>
  `${openTag(name, attributes)}${html}</${name}>`;
