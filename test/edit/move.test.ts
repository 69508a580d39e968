import { describe, expect, it } from 'vitest';
import { moveNode } from '../../server/edit/index.js';
import { folder, readText } from '../support/folders.js';
import { faults, nodeOf, openFolder, requirement, sdoc, section } from '../support/projects.js';
import { expectDiff, FILES, placeAt } from './changes.js';
import { edited } from './support.js';

describe('moving a node', () => {
  const move = (id, to, position) => (edit) => moveNode(edit, nodeOf(edit.project, id), placeAt(edit, to, position));
  const odd = '[REQUIREMENT]\nUID: A\nTAGS: x,y\nSTATEMENT: >>>\n\nAs it was.  \n<<<';

  it('takes its text along as it is', () =>
    expectDiff(
      { 'a.sdoc': sdoc('', odd, section('S', requirement('B'))) },
      move('A', 'B', 'after'),
      ['a.sdoc', `${odd}\n\n`, ''],
      ['a.sdoc', '[[/', `${odd}\n\n[[/`],
    ));

  it('gives Markdown headings their new level', () =>
    expectDiff(
      { 'a.md': '# A\n\n## R\n\n**UID**: R\n\nText.\n\n## S\n\n**Type**: SECTION \\\n**UID**: S\n' },
      move('R', 'S', 'inside'),
      ['a.md', '## R\n\n**UID**: R\n\nText.\n\n', ''],
      [
        'a.md',
        'S\n\n**Type**: SECTION \\\n**UID**: S\n',
        'S\n\n**Type**: SECTION \\\n**UID**: S\n\n### R\n\n**UID**: R\n\nText.\n',
      ],
    ));

  it('writes it in the syntax of its new document, with its relations and its images', async () => {
    const root = folder({
      ...FILES,
      'sub/c.sdoc': sdoc(
        'UID: C',
        '[TEXT]\nUID: PIC\nSTATEMENT: >>>\n.. image:: p.png\n<<<',
        requirement('LOST', 'NONE'),
      ),
      'sub/p.png': 'x',
    });
    for (const change of [
      move('B-2', 'C', 'inside'),
      move('O-2', 'B-1', 'before'),
      move('PIC', 'P-1', 'after'),
      move('LOST', 'O-1', 'after'),
    ])
      await edited(root, change);
    const project = await openFolder(root);
    expect([faults(project).map((fault) => fault.replace(/:\d+/, '')), project.graph.links.length]).toEqual([
      ['old.sdoc missing-target'],
      5,
    ]);
    expect(readText(root, 'sub/c.sdoc')).toContain('- TYPE: File\n  VALUE: src/a.c\n  FUNCTION: hold\n');
    expect(readText(root, 'b.md')).toContain(
      '### Part\n\n**UID**: O-2 \\\n**Relations**:\n- **Type**: Parent \\\n  **ID**: O-1\n\n**Statement**: It shall run.\n\n### Stop',
    );
    expect(readText(root, 'a.sdoc')).toContain('.. image:: sub/p.png\n');
  });

  it.each([
    [move('F-1', 'P-1', 'after'), { message: 'into itself' }],
    [move('F-1', 'O-1', 'after'), { message: 'has no FEATURE' }],
    [move('B-1', 'P-1', 'after'), { message: 'no field' }],
  ])('refuses case %#', async (change, { message }) => {
    await expect(edited(folder(FILES), change)).rejects.toThrow(message);
  });
});
