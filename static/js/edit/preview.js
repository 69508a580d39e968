import { all, announceContent, on } from '../page.js';
import { post } from './requests.js';

const PAUSE_MS = 200;
const timers = new WeakMap();

async function update(area) {
  const holder = area.closest('[data-markup]');
  const text = area.value;
  const response = await post('preview', { ...holder.dataset, document: area.form.elements.document.value, text });
  const html = await response.text();
  if (!response.ok || area.value !== text) return;
  const preview = holder.querySelector('.rendered');
  preview.innerHTML = html;
  preview.classList.add('updated');
  // Only a page that came with diagrams has a security policy under which they can be drawn.
  if (!document.documentElement.hasAttribute('data-diagrams')) {
    for (const diagram of all('pre.mermaid', preview)) diagram.className = 'literal';
  }
  announceContent();
}

/** Shows a text as the page will, while it is typed. */
export function startPreview() {
  on('input', '[data-markup] textarea', (area) => {
    clearTimeout(timers.get(area));
    // A preview that fails only stays as it was. Saving tells of a lost connection.
    const later = () => area.isConnected && update(area).catch(() => {});
    timers.set(area, setTimeout(later, PAUSE_MS));
  });
  on('click', '.rendered a', (_, event) => event.preventDefault());
}
