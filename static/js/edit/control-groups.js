import { all, on, onAction } from '../page.js';

let added = 0;

const changed = (element) => element.dispatchEvent(new Event('input', { bubbles: true }));

function addRow(button) {
  const group = button.closest('.rows');
  const template = group.querySelector(':scope > template');
  const { placeholder } = template.dataset;
  const html = placeholder ? template.innerHTML.replaceAll(placeholder, `new-${++added}`) : template.innerHTML;
  const list = group.querySelector(':scope > .list');
  list.insertAdjacentHTML('beforeend', html);
  list.lastElementChild.querySelector('textarea, input[type=text]').focus();
}

function removeRow(button) {
  const row = button.closest('.row');
  const add = row.closest('.rows').querySelector(':scope > [data-action=add-row]');
  row.remove();
  add.focus();
}

function moveRow(button) {
  const row = button.closest('.row');
  if (button.dataset.way === 'up') row.previousElementSibling?.before(row);
  else row.nextElementSibling?.after(row);
  button.focus();
}

/** The list keeps its order, so that ticking one box changes one item. */
function tick(box) {
  const group = box.closest('.choices');
  const holder = group.querySelector('[type=hidden]');
  const boxes = all('[type=checkbox]', group).filter(({ checked }) => checked);
  const ordered = boxes.toSorted((a, b) => Number(a.dataset.rank) - Number(b.dataset.rank));
  holder.value = ordered.map(({ value }) => value).join(', ');
}

/** After a conflict, puts one of the two versions of a field in its controls. */
function chooseVersion(radio) {
  const version = radio.closest('.version').querySelector('template');
  const controls = radio.closest('.control').querySelector('.controls');
  controls.innerHTML = version.innerHTML;
  for (const text of all('textarea', controls)) changed(text);
}

/** Controls that are more than one input: lists of rows, sets of boxes, and the two versions in a conflict. */
export function startControlGroups() {
  onAction('add-row', addRow);
  onAction('remove-row', removeRow);
  onAction('move-row', moveRow);
  on('change', '.choices [type=checkbox]', tick);
  on('change', '.version [type=radio]', chooseVersion);
  on('change', '.row select[data-kind]', (select) => {
    select.closest('.row').dataset.kind = select.value.split(':')[0];
  });
}
