import { cellText, downloadCsv } from './csv.js';
import { loadAllParts } from './long-pages.js';
import { all, complain, on, onAction, onContent, setParameters } from './page.js';

const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: 'base' });
const plain = (text) =>
  text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();

const texts = new WeakMap();
const textsOf = (row) => texts.get(row) ?? texts.set(row, [...row.cells].map(cellText)).get(row);

/** Each table's rows in the document's order. */
const written = new WeakMap();

const parts = () => ({
  form: document.querySelector('form[data-table]'),
  table: document.querySelector('table.nodes'),
});
const headsOf = (table) => [...table.tHead.rows[0].cells];
const rowsOf = (table) => all(':scope > tbody:not([data-later]) > tr', table);

function sortRows(table, sort) {
  const [heads, descending] = [headsOf(table), sort.startsWith('-')];
  const column = heads.findIndex(({ dataset }) => dataset.key === sort.replace(/^-/, ''));
  for (const head of heads) head.removeAttribute('aria-sort');
  if (column < 0 && !written.has(table)) return;
  if (!written.has(table)) written.set(table, rowsOf(table));
  heads[column]?.setAttribute('aria-sort', descending ? 'descending' : 'ascending');
  const compare = (first, second) => {
    const [a, b] = [textsOf(first)[column], textsOf(second)[column]];
    return Number(!a) - Number(!b) || (descending ? -1 : 1) * collator.compare(a, b);
  };
  const sorted = document.createDocumentFragment();
  for (const row of column < 0 ? written.get(table) : written.get(table).toSorted(compare)) sorted.append(row);
  table.tBodies[0].append(sorted);
}

function showColumns({ form, table }) {
  const shown = all('[name=column]', form).map(({ checked }) => checked);
  form.querySelector('summary small').textContent = `${shown.filter(Boolean).length} of ${shown.length}`;
  for (const row of [table.tHead.rows[0], ...rowsOf(table)]) {
    shown.forEach((show, column) => {
      if (row.cells[column].hidden === show) row.cells[column].hidden = !show;
    });
  }
}

/** Makes the table match the page's address. */
async function apply() {
  const { form, table } = parts();
  const isAsked = (name) => new URLSearchParams(location.search).has(name);
  if (['filter', 'sort', 'requirements'].some(isAsked)) await loadAllParts();
  const parameters = new URLSearchParams(location.search);
  showColumns({ form, table });
  if (table.querySelector('[data-later]')) return;
  sortRows(table, parameters.get('sort') ?? '');
  const words = plain(form.elements.filter.value).split(/\s+/).filter(Boolean);
  const rows = rowsOf(table);
  for (const row of rows) {
    const text = words.length > 0 ? plain(textsOf(row).join('\n')) : '';
    const isKind = !form.elements.requirements.checked || row.matches('.requirement');
    row.hidden = !(isKind && words.every((word) => text.includes(word)));
  }
  const shown = rows.filter(({ hidden }) => !hidden).length;
  const total = `${rows.length.toLocaleString('en')} row${rows.length === 1 ? '' : 's'}`;
  const count = shown === rows.length ? total : `${shown.toLocaleString('en')} of ${total}`;
  form.nextElementSibling.textContent = shown === 0 ? 'No row matches. Try fewer words.' : count;
}

function change(values) {
  const parameters = new URLSearchParams(location.search);
  for (const [name, value] of Object.entries(values)) parameters.set(name, value);
  setParameters(parameters);
  apply().catch(complain);
}

/** Sorting, filtering, the choice of columns and CSV. All are kept in the address, so a view can be passed on. */
export function startTable() {
  let known;
  onContent(() => {
    const { form, table } = parts();
    if (!form) return;
    if (form === known) return showColumns({ form, table });
    known = form;
    const parameters = new URLSearchParams(location.search);
    const columns = parameters.get('show')?.split(',');
    form.elements.filter.value = parameters.get('filter') ?? '';
    form.elements.requirements.checked = parameters.has('requirements');
    if (columns) for (const box of all('[name=column]', form)) box.checked = columns.includes(box.value);
    apply().catch(complain);
  });
  on('input', 'form[data-table]', (form) => {
    const boxes = all('[name=column]', form);
    const isUsual = boxes.every((box) => box.checked === box.defaultChecked);
    const show = isUsual ? '' : boxes.flatMap((box) => (box.checked ? box.value : [])).join(',');
    change({ filter: form.elements.filter.value, requirements: form.elements.requirements.checked ? '1' : '', show });
  });
  onAction('sort', ({ parentElement }) => {
    const { key } = parentElement.dataset;
    const sort = new URLSearchParams(location.search).get('sort');
    change({ sort: sort === key ? `-${key}` : sort === `-${key}` ? '' : key });
  });
  onAction('table-csv', ({ dataset }) => {
    loadAllParts().then(() => downloadCsv(parts().table, dataset.name), complain);
  });
}
