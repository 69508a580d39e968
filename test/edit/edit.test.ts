import { chmodSync, lstatSync, mkdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { writeAll } from '../../server/files/atomic.js';
import { changeFile, folder, readText } from '../support/folders.js';
import { nodeOf, requirement, sdoc } from '../support/projects.js';
import { snapshot, startEdit } from './support.js';

const FILES = {
  'a.sdoc': sdoc('', requirement('A'), requirement('LOST', 'NONE')),
  'b.sdoc': sdoc('', requirement('B', 'A')),
};

function setField(edit, id, name, text) {
  const node = nodeOf(edit.project, id);
  const { start, end } = node.fields.find((field) => field.name === name).valueSpan;
  return { path: node.at.path, start, end, text };
}

it('changes one value and no other byte, whatever errors the project already has', async () => {
  const root = folder(FILES);
  const edit = await startEdit(root);
  await edit.apply([setField(edit, 'A', 'TITLE', 'New')]);
  expect([nodeOf(edit.project, 'A').title, readText(root, 'a.sdoc')]).toEqual(['New', FILES['a.sdoc']]);
  edit.save();
  expect(readText(root, 'a.sdoc')).toBe(FILES['a.sdoc'].replace('About A', 'New'));
  expect(Object.keys(snapshot(root))).toEqual(['a.sdoc', 'b.sdoc']);
});

it('refuses a change that adds an error, in another file too', async () => {
  const root = folder(FILES);
  const edit = await startEdit(root);
  await edit.apply([setField(edit, 'A', 'UID', 'Z')]);
  expect(() => edit.save()).toThrow(
    expect.objectContaining({ diagnostics: [expect.objectContaining({ path: 'b.sdoc', code: 'missing-target' })] }),
  );
  expect(readText(root, 'a.sdoc')).toBe(FILES['a.sdoc']);
});

it.each(['before the step', 'before the save'])('writes nothing if a file changed %s', async (when) => {
  const root = folder(FILES);
  const edit = await startEdit(root);
  const meddle = () => changeFile(root, 'b.sdoc', 'TITLE: Doc', 'TITLE: Theirs');
  const attempt = async () => {
    if (when.endsWith('step')) meddle();
    await edit.apply([setField(edit, 'A', 'TITLE', 'New'), setField(edit, 'B', 'TITLE', 'New')]);
    if (when.endsWith('save')) meddle();
    edit.save();
  };
  await expect(attempt()).rejects.toThrow('b.sdoc changed meanwhile');
  expect(Object.values(snapshot(root)).map(String)).toEqual([
    FILES['a.sdoc'],
    FILES['b.sdoc'].replace('TITLE: Doc', 'TITLE: Theirs'),
  ]);
});

it('writes nothing if one file is read-only', async () => {
  const root = folder(FILES);
  chmodSync(join(root, 'b.sdoc'), 0o444);
  const edit = await startEdit(root);
  await edit.apply([setField(edit, 'A', 'TITLE', 'New'), setField(edit, 'B', 'TITLE', 'New')]);
  expect(() => edit.save()).toThrow('b.sdoc is read-only');
  expect(Object.values(snapshot(root)).map(String)).toEqual(Object.values(FILES));
});

it('puts back what it has replaced when a later file fails', () => {
  const root = folder({ a: 'old', b: 'old' });
  const write = (path, after) => ({ path, real: join(root, path), before: Buffer.from('old'), after });
  // The second removal of one file fails only after the first two steps have been made.
  expect(() =>
    writeAll([write('a', Buffer.from('new')), write('b', undefined), write('b', undefined)], [root]),
  ).toThrow('nothing was changed');
  expect(Object.entries(snapshot(root)).map(String)).toEqual(['a,old', 'b,old']);
});

it("keeps a file's mode and a symbolic link to it", async () => {
  const root = folder({ 'store/a.txt': FILES['a.sdoc'] });
  chmodSync(join(root, 'store/a.txt'), 0o750);
  symlinkSync('store/a.txt', join(root, 'a.sdoc'));
  const edit = await startEdit(root);
  await edit.apply([setField(edit, 'A', 'TITLE', 'New')]);
  edit.save();
  expect([lstatSync(join(root, 'a.sdoc')).isSymbolicLink(), statSync(join(root, 'store/a.txt')).mode & 0o777]).toEqual([
    true,
    0o750,
  ]);
  expect(readText(root, 'store/a.txt')).toContain('TITLE: New');
});

it.each(['../x.sdoc', 'away/new/x.sdoc'])('makes no file at %s, outside the project', async (path) => {
  const root = folder(FILES);
  mkdirSync(join(root, '../away'));
  symlinkSync('../away', join(root, 'away'));
  const edit = await startEdit(root);
  await edit.apply([{ path, content: sdoc('') }]);
  expect(() => edit.save()).toThrow('outside the project');
  expect(Object.keys(snapshot(join(root, '..'))).filter((name) => name.includes('x.sdoc'))).toEqual([]);
});
