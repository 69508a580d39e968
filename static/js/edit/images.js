import { on } from '../page.js';
import { clearRefusal } from './refusals.js';
import { post, UNREACHABLE } from './requests.js';
import { replaceWithBlock } from './text-area.js';

async function upload(area, file) {
  const body = new FormData();
  body.append('image', file);
  const response = await post(`image?${new URLSearchParams({ document: area.form.elements.document.value })}`, body);
  if (!response.ok) throw new Error(await response.text());
  const { markup } = await response.json();
  replaceWithBlock(area, area.selectionStart, area.selectionEnd, markup.trimEnd());
}

async function addImages(element, files) {
  const holder = element.closest('[data-markup]');
  const area = holder.querySelector('textarea');
  clearRefusal(area.form);
  holder.setAttribute('aria-busy', 'true');
  for (const file of files) {
    await upload(area, file).catch((error) => {
      const textContent = error instanceof TypeError ? UNREACHABLE : error.message;
      holder.after(Object.assign(document.createElement('p'), { className: 'fault', role: 'alert', textContent }));
    });
  }
  holder.removeAttribute('aria-busy');
}

/** Images come by paste, by drop, or from the toolbar. */
export function startImages() {
  on('paste', '[data-markup] textarea', (area, event) => {
    const { files, types } = event.clipboardData;
    // An office program puts a picture of the copied text beside the text itself.
    if (files.length === 0 || (types.includes('text/plain') && types.includes('text/html'))) return;
    event.preventDefault();
    addImages(area, [...files]);
  });
  on('dragover', '.editor', (_, event) => event.dataTransfer.types.includes('Files') && event.preventDefault());
  on('drop', '.editor', (_, event) => {
    if (event.dataTransfer.files.length === 0) return;
    event.preventDefault();
    if (event.target.closest('[data-markup]')) addImages(event.target, [...event.dataTransfer.files]);
  });
  on('change', '.toolbar [type=file]', (input) => {
    addImages(input, [...input.files]);
    input.value = '';
  });
}
