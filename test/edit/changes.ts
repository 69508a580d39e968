import { expect } from 'vitest';
import { draftOf, updateNode } from '../../server/edit/index.js';
import { changeFile, folder } from '../support/folders.js';
import { nodeOf } from '../support/projects.js';
import { FULL, MARKDOWN, OLD } from '../support/samples.js';
import { edited, snapshot } from './support.js';

export const FILES = { 'a.sdoc': FULL, 'b.md': MARKDOWN, ...OLD };

/** A draft with these fields in place of its own, and perhaps other relations. */
export const withFields = (draft, values, relations = (same) => same) => ({
  fields: [
    ...draft.fields.filter(({ name }) => !(name in values)),
    ...Object.entries(values).flatMap(([name, value]) => [value].flat().map((each) => ({ name, value: each }))),
  ],
  relations: relations(draft.relations),
});

export const update = (id, values, relations) => (edit) =>
  updateNode(edit, nodeOf(edit.project, id), withFields(draftOf(nodeOf(edit.project, id)), values, relations));
export const placeAt = ({ project }, id, position) => ({ ...project.graph.targets.get(id), position });

/** Makes a change, and checks that exactly these replacements were made in the files. */
export async function expectDiff(files, change, ...replacements) {
  const root = folder(files);
  const expected = folder(files);
  await edited(root, change);
  for (const [path, from, to] of replacements) changeFile(expected, path, from, to);
  const texts = (place) =>
    Object.fromEntries(Object.entries(snapshot(place)).map(([path, bytes]) => [path, String(bytes)]));
  expect(texts(root)).toEqual(texts(expected));
}

export async function expectRefusal(files, change, problem) {
  const root = folder(files);
  const before = snapshot(root);
  await expect(edited(root, change)).rejects.toMatchObject({
    problems: [{ ...problem, message: expect.stringContaining(problem.message) }],
  });
  expect(snapshot(root)).toEqual(before);
}

export const parent = (value) => ({ type: 'Parent', value });
