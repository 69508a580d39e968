import { describe, expect, it } from 'vitest';
import { blankDraft, duplicateNode, insertNode } from '../../server/edit/index.js';
import { folder } from '../support/folders.js';
import { faults, nodeOf, valuesOf } from '../support/projects.js';
import { expectDiff, expectRefusal, FILES, placeAt, withFields } from './changes.js';
import { edited } from './support.js';

describe('adding a node', () => {
  const add = (id, position, type, values) => (edit) =>
    insertNode(
      edit,
      placeAt(edit, id, position),
      type,
      withFields(blankDraft(edit.project, placeAt(edit, id, position), type), values),
    );

  it.each([
    [
      'before',
      add('P-2', 'before', 'TEXT', { STATEMENT: 'T.' }),
      'a.sdoc',
      '[REQUIREMENT]\nUID: P-2',
      '[TEXT]\nSTATEMENT: >>>\nT.\n<<<\n\n[REQUIREMENT]\nUID: P-2',
    ],
    [
      'after',
      add('F-1', 'after', 'SECTION', { TITLE: 'S' }),
      'a.sdoc',
      '[[/FEATURE]]\n',
      '[[/FEATURE]]\n\n[[SECTION]]\nTITLE: S\n\n[[/SECTION]]\n',
    ],
    [
      'inside',
      add('F-1', 'inside', 'REQUIREMENT', { ASIL: 'B' }),
      'a.sdoc',
      '[[/FEATURE]]',
      '[REQUIREMENT]\nUID: P-3\nASIL: B\n\n[[/FEATURE]]',
    ],
    [
      'in the 2023 syntax',
      add('O-1', 'before', 'SECTION', { TITLE: 'S' }),
      'old.sdoc',
      '[COMPOSITE_',
      '[SECTION]\nTITLE: S\n\n[/SECTION]\n\n[COMPOSITE_',
    ],
    [
      'as free text',
      add('O-1', 'before', 'TEXT', { STATEMENT: 'T.' }),
      'old.sdoc',
      '[COMPOSITE_',
      '[FREETEXT]\nT.\n[/FREETEXT]\n\n[COMPOSITE_',
    ],
    [
      'in a fragment',
      add('O-3', 'after', 'REQUIREMENT', { TITLE: 'T' }),
      'parts/two.ssec',
      'O-2\n',
      'O-2\n\n[REQUIREMENT]\nUID: O-P-1\nTITLE: T\n',
    ],
    [
      'in Markdown',
      add('B-1', 'after', 'REQUIREMENT', { TITLE: 'T', STATEMENT: 'S.' }),
      'b.md',
      '### Hold',
      '### T\n\n**UID**: B-3\n\n**Statement**: S.\n\n### Hold',
    ],
    ['as Markdown prose', add('B-1', 'before', 'TEXT', { STATEMENT: 'S.' }), 'b.md', '### Stop', 'S.\n\n### Stop'],
    [
      'as Markdown prose after a node',
      add('B-1', 'after', 'TEXT', { STATEMENT: 'S.' }),
      'b.md',
      '### Hold',
      '###\n\n**Type**: TEXT\n\nS.\n\n### Hold',
    ],
  ])('puts it %s', (_, change, ...replacement) => expectDiff(FILES, change, replacement));

  it.each([
    [add('P-1', 'after', 'REQUIREMENT', { UID: 'P-2' }), { field: 'UID', message: 'already in use' }],
    [add('P-1', 'after', 'SECTION', {}), { field: 'TITLE', message: 'required' }],
    [add('P-1', 'inside', 'TEXT', {}), { message: "can't hold" }],
  ])('refuses case %#', (change, problem) => expectRefusal(FILES, change, problem));

  it('copies one with new IDs, and with the relations inside it led to the copies', async () => {
    const { project } = await edited(folder(FILES), (edit) => duplicateNode(edit, nodeOf(edit.project, 'O-1')));
    expect([
      nodeOf(project, 'O-5').parents[0].parent.uid,
      valuesOf(nodeOf(project, 'O-4')).TITLE,
      faults(project),
    ]).toEqual(['O-4', 'Whole', []]);
  });
});
