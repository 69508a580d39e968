import { describe, expect, it } from 'vitest';
import { deleteNode, referencesTo } from '../../server/edit/index.js';
import { folder } from '../support/folders.js';
import { nodeOf, open } from '../support/projects.js';
import { FAN, MARKDOWN, OLD } from '../support/samples.js';
import { expectDiff, expectRefusal, FILES } from './changes.js';
import { edited } from './support.js';

describe('deleting a node', () => {
  const remove = (id, removeReferences) => (edit) => deleteNode(edit, nodeOf(edit.project, id), { removeReferences });

  it('says what points at it', async () => {
    const project = await open(FILES);
    expect(
      referencesTo(project, [nodeOf(project, 'B-1')]).map(({ kind, from, at }) => `${kind} ${from.uid} ${at.line}`),
    ).toEqual(['relation B-2 31', 'link B-2 37']);
    await expect(edited(folder(FILES), remove('B-1', false))).rejects.toThrow('A relation at b.md:31 names B-1');
  });

  it('removes those relations, and leaves words for a link', () =>
    expectDiff(
      FILES,
      remove('B-1', true),
      ['b.md', MARKDOWN.slice(MARKDOWN.indexOf('### Stop'), MARKDOWN.indexOf('### Hold')), ''],
      ['b.md', '- **Type**: Parent \\\n  **ID**: B-1\n', ''],
      ['b.md', '[LINK: B-1]', 'Stop'],
    ));

  it('takes all in it, and one empty line', () =>
    expectDiff(
      FILES,
      remove('O-1', true),
      ['old.sdoc', /\[COMPOSITE[\s\S]*\[\/COMPOSITE_REQUIREMENT\]\n\n/.exec(OLD['old.sdoc'])[0], ''],
      ['parts/two.ssec', 'REFS:\n- TYPE: Parent\n  VALUE: O-2\n', ''],
    ));

  it('never touches code', async () => {
    const files = { ...FAN, 'src/x.c': '/* @relation(SYS-1, scope=file) */\n' };
    await expectRefusal(files, remove('SYS-1', true), { message: 'src/x.c:1' });
    await expectRefusal(files, remove('TMP-fan_off', true), { message: 'lives in a comment' });
  });
});
