import { ask } from './answers.js';
import { downloadCsv } from './csv.js';
import { announceContent, complain, fromRoot, mode, on, onAction, setParameters } from './page.js';

const answerOf = (form) => form.nextElementSibling;
const asked = new WeakMap();

/** What htmx does on a served page. A slow answer to an earlier question is dropped. */
async function answerOffline(form, parameters) {
  asked.set(form, parameters);
  const html = await ask(form.dataset.ask, parameters).catch(complain);
  if (asked.get(form) !== parameters || html === undefined) return;
  answerOf(form).innerHTML = html;
  answered(form);
}

function answered(form) {
  answerOf(form).removeAttribute('aria-busy');
  announceContent();
}

function changed(form) {
  const parameters = new URLSearchParams(new FormData(form));
  answerOf(form).setAttribute('aria-busy', 'true');
  if (!form.closest('dialog')) setParameters(parameters);
  if (mode === 'static') answerOffline(form, parameters);
}

export function fillForm(form, parameters) {
  for (const control of form.elements) {
    const value = parameters.get(control.name);
    if (value === null) continue;
    if (control.type === 'checkbox') control.checked = value !== '';
    else control.value = value;
    if (control.tagName === 'SELECT' && control.value !== value) control.add(new Option(value, value, true, true));
  }
}

/** Forms whose answer follows as one types, and whose state is in the page's address. */
export function startForms() {
  document.addEventListener('htmx:configRequest', ({ detail }) => {
    detail.path = fromRoot(detail.path);
  });
  on('input', 'form[data-ask]', changed);
  on('submit', 'main form:not([method])', (_, event) => event.preventDefault());
  on('htmx:afterRequest', 'form[data-ask]', (form, { detail }) => {
    const sent = detail.requestConfig.formData;
    const isLatest = [...new FormData(form)].every(([name, value]) => sent.get(name) === value);
    if (detail.successful && isLatest) answered(form);
  });
  on('htmx:sendError', 'form[data-ask]', () => complain(new TypeError()));

  onAction('answer-csv', async ({ form, dataset }) => {
    const parameters = new URLSearchParams([...new FormData(form), ['page', 'all']]);
    const html = await ask(form.dataset.ask, parameters).catch(complain);
    if (html === undefined) return;
    downloadCsv(new DOMParser().parseFromString(html, 'text/html').querySelector('table'), dataset.name);
  });

  const form = document.querySelector('main form[data-ask]');
  if (form && mode === 'static' && location.search) {
    const parameters = new URLSearchParams(location.search);
    fillForm(form, parameters);
    answerOf(form).replaceChildren();
    answerOf(form).setAttribute('aria-busy', 'true');
    answerOffline(form, parameters);
  }
}
