import { fillForm } from './forms.js';
import { all, on, onContent, setParameters } from './page.js';

function filter(form) {
  const { path, traced } = Object.fromEntries(new FormData(form));
  const folders = new Set();
  for (const file of all('[data-file]')) {
    const { dataset } = file;
    const named = `${dataset.in}/${dataset.file}`.toLowerCase().includes(path.trim().toLowerCase());
    file.hidden = !named || (traced !== '' && dataset.traced !== traced);
    if (!file.hidden) folders.add(dataset.in);
  }
  for (const folder of all('[data-folder]')) folder.hidden = !folders.has(folder.dataset.folder);
  document.querySelector('[data-none]').hidden = folders.size > 0;
}

function light(card, lit) {
  const [first, last] = card.dataset.lines.split('-').map(Number);
  for (let line = first; line <= last; line++) document.getElementById(`L${line}`)?.classList.toggle('lit', lit);
}

/** The filters of the source coverage, and on a source page, the lines of the requirement pointed at. */
export function startSourceFiles() {
  onContent(() => {
    const form = document.querySelector('form[data-files]');
    if (!form) return;
    fillForm(form, new URLSearchParams(location.search));
    filter(form);
  });
  on('input', 'form[data-files]', (form) => {
    setParameters(new FormData(form));
    filter(form);
  });
  for (const type of ['mouseover', 'focusin']) on(type, '[data-lines]', (card) => light(card, true));
  for (const type of ['mouseout', 'focusout']) on(type, '[data-lines]', (card) => light(card, false));
}
