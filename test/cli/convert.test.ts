import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { plumbline } from '../support/command.js';
import { changeFile, folder, readText } from '../support/folders.js';
import { object, PUMP, reqif } from '../support/reqif.js';

it('imports into a new folder, exports, and merges what comes back', () => {
  const root = folder({ 'pump.reqif': PUMP });
  expect(plumbline(root, 'convert', 'pump.reqif', 'new/project')).toMatchObject({
    status: 0,
    stdout: 'Pump.sdoc: 3 nodes\n',
  });
  const formats = '--formats=reqif-sdoc,reqifz-sdoc,excel,csv';
  expect(plumbline(root, 'export', 'new/project', formats, '--fields=UID,COUNT').stdout.trim().split('\n')).toEqual(
    ['reqif/output.reqif', 'reqif/output.reqifz', 'excel/Pump.xlsx', 'csv/Pump.csv'].map((path) =>
      join('output', path),
    ),
  );
  changeFile(root, 'output/csv/Pump.csv', '2,42', '2,43');
  const merge = ['convert', 'output/csv/Pump.csv', 'new/project', '--merge'];
  expect(plumbline(root, ...merge, '--dry-run').stdout).toContain('-COUNT: 42\n+COUNT: 43\n');
  expect(readText(root, 'new/project/Pump.sdoc')).toContain('COUNT: 42');
  expect([plumbline(root, ...merge).status, readText(root, 'new/project/Pump.sdoc')]).toEqual([
    0,
    expect.stringContaining('COUNT: 43'),
  ]);
});

it("takes StrictDoc's older commands and settings, and the images beside a file", () => {
  const text = '<object data="a.png" type="image/png"/><object data="../strictdoc.toml"/>';
  const root = folder({
    'strictdoc.toml': '[reqif]\nimport_markup = "HTML"\nenable_mid = true\n',
    'in/a.reqif': reqif([object('o', { text })], { Spec: ['o'] }),
    'in/a.png': 'png',
    'a.csv': 'ID;Text\nA;Run.\n',
  });
  const { status, stderr } = plumbline(root, 'import', 'reqif', 'sdoc', 'in/a.reqif', 'out/a.sdoc');
  expect([status, stderr]).toEqual([0, expect.stringContaining("../strictdoc.toml didn't come with the file")]);
  expect([readText(root, 'out/a.sdoc'), readText(root, 'out/_assets/a/a.png')]).toEqual([
    expect.stringContaining('ENABLE_MID: True'),
    'png',
  ]);
  expect(plumbline(root, 'import', 'excel', 'basic', 'a.csv', 'out/a.sdoc')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--force'),
  });
});

it('makes no folder for a bad file or a dry run', () => {
  const root = folder({ 'cut.reqif': PUMP.slice(0, 900), pump: PUMP });
  expect(plumbline(root, 'convert', 'cut.reqif', 'out')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^cut.reqif:4:\d+: error: the file is cut off/),
  });
  expect(plumbline(root, 'convert', 'pump', 'out', '--dry-run', '--input-format=reqif-sdoc').stdout).toContain(
    '+TITLE: Pump\n',
  );
  expect(existsSync(join(root, 'out'))).toBe(false);
});
