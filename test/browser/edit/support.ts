import { expect } from 'vitest';
import { document, node, requirement, section } from '../../pages/projects.js';
import { folder } from '../../support/folders.js';
import { open, PUBLISHERS } from '../browser.js';
import { bytesOf } from './bytes.mjs';

export const BOIL = requirement('K-1', 'Boil', 'The kettle shall boil water.\n');
export const STOP = requirement('K-2', 'Stop', 'It shall stop when dry.\n', 'K-1');
export const BEEP = requirement('K-3', 'Beep', 'It shall beep. See [LINK: K-1].\n');
export const LID = requirement('L-1', 'Latch', 'The lid shall latch.\n', 'K-1');
export const kettle = (...blocks) => document('Kettle', blocks, 'PREFIX: K-');
export const lid = (...blocks) => document('Lid', blocks);

export const KETTLE = { 'kettle.sdoc': kettle(section('Heating', BOIL, STOP), BEEP), 'lid.sdoc': lid(LID) };

const rule = (name, type, required = 'False') => `  - TITLE: ${name}\n    TYPE: ${type}\n    REQUIRED: ${required}`;

export const HAZARD_GRAMMAR = `[GRAMMAR]
ELEMENTS:
- TAG: HAZARD
  FIELDS:
${rule('UID', 'String', 'True')}
${rule('RISK', 'SingleChoice(Low, High)', 'True')}
${rule('USERS', 'MultipleChoice(Adult, Child, "Cook, trained")')}
${rule('LABELS', 'Tag')}
${rule('TITLE', 'String')}
${rule('STATEMENT', 'String', 'True')}
${rule('COMMENT', 'String')}
  RELATIONS:
  - TYPE: Parent
    ROLE: Threatens
  - TYPE: Parent
    ROLE: Follows
  - TYPE: File
`;
export const SCALD = node(
  'HAZARD',
  { UID: 'H-1', RISK: 'Low', USERS: 'Child', LABELS: 'steam', TITLE: 'Scald', STATEMENT: 'Steam escapes.\n' },
  '- TYPE: Parent\n  VALUE: K-1\n  ROLE: Threatens',
);
export const hazards = (...blocks) =>
  document('Hazards', ['[GRAMMAR]\nIMPORT_FROM_FILE: hazard.sgra', ...blocks], 'PREFIX: H-');

export const HAZARDS = {
  ...KETTLE,
  'strictdoc.toml':
    '[project]\nfeatures = ["TABLE_SCREEN", "REQUIREMENT_TO_SOURCE_TRACEABILITY"]\ninclude_source_paths = ["src/**"]\n',
  'hazard.sgra': HAZARD_GRAMMAR,
  'hazards.sdoc': hazards(SCALD),
  'src/heater.c':
    '// @relation(K-1, scope=function)\nint heater_on(void)\n{\n\treturn 1;\n}\n\nint heater_off(void)\n{\n\treturn 0;\n}\n',
};

/** The browser logs each of these, though they are answers like any other. */
const REFUSALS = /status of (?:409|422)/;

/** A person at a page of a served project. `files` may also be a folder. */
export async function editing(files, address, options = {}) {
  const root = typeof files === 'string' ? files : folder(files);
  const original = bytesOf(root);
  const site = await PUBLISHERS.served(root);
  const visit = async (at) => person(await open(site + at, { expected: REFUSALS, ...options }));
  /** Asserts that just these files differ from the start, and how. One that is `undefined` has gone. */
  function expectDisk(changed = {}) {
    const wanted = Object.entries(changed).map(([path, text]) => [path, text && Buffer.from(text).toString('latin1')]);
    expect(bytesOf(root)).toEqual({ ...original, ...Object.fromEntries(wanted) });
  }
  return { root, site, visit, expectDisk, ...(await visit(address)) };
}

export function person(page) {
  const button = (name, within = page) => within.getByRole('button', { name, exact: true });
  const form = page.locator('form.editor');
  const field = (label) => form.getByLabel(label, { exact: true });
  const at = (id) => page.locator(`[id="${id}"]`);
  /** Does something, and waits until the page says that it is done. */
  async function done(act) {
    await page.evaluate(() => window.document.querySelector('.toast').replaceChildren());
    await act();
    await page.locator('.toast:not(:empty)').waitFor();
  }
  async function choose(opener, item) {
    await opener.click();
    await page.getByRole('menuitem', { name: item, exact: true }).click();
  }
  async function edit(id, name = 'Edit') {
    await button(name, at(id)).click();
    await form.waitFor();
  }
  return {
    page,
    form,
    field,
    button,
    at,
    done,
    edit,
    menu: (id, item) => choose(button('Add, move or delete', at(id)), item),
    manage: (item) => choose(page.getByTitle('Manage this document'), item),
    save: (name = 'Save') => done(() => button(name, form).click()),
    async refused(name = 'Save') {
      await button(name, form).click();
      await form.locator('.fault, .conflict').first().waitFor();
    },
    async suggested(text) {
      await page.locator('.suggestions:not([aria-busy]) [aria-selected=true]', { hasText: text }).waitFor();
      await page.keyboard.press('Enter');
    },
  };
}
