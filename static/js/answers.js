import { fetchPart, loadScript, mode, root } from './page.js';

const received = new Map();
// A static site's data files are scripts that call this.
window.plumbline = { receive: (name, value) => received.set(name, value) };

const load = (name) => loadScript(`${name}.js`).then(() => received.get(name));

function unpack({ columns }) {
  const records = Array.from(columns[0]?.[2] ?? [], () => ({}));
  for (const [key, values, picks] of columns) {
    picks.forEach((pick, index) => {
      if (pick > 0) records[index][key] = values[pick - 1];
    });
  }
  return records;
}

const ENTITIES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

let started;

/** A static site has no server to ask, so the server's own code and templates run here. */
export function offline() {
  started ??= Promise.all([load('answers'), load('catalog')]).then(
    ([{ createOffline, templates }, catalog]) => {
      const engine = {
        config: { escapeFunction: (value) => String(value).replace(/[&<>"']/g, (found) => ENTITIES[found]) },
        render: (name, data) => templates[name].call(engine, data),
      };
      const subjects = () => load('subjects').then(unpack);
      return createOffline({ ...catalog.rest, entries: unpack(catalog) }, subjects, engine.render);
    },
    (error) => {
      started = undefined;
      throw error;
    },
  );
  return started;
}

/** The HTML that answers a question, such as `search` or `preview`. */
export async function ask(question, parameters) {
  if (mode === 'static') return (await offline()).ask(question, Object.fromEntries(parameters), root.href);
  return (await fetchPart(new URL(`_parts/${question}?${new URLSearchParams(parameters)}`, root))).text();
}
