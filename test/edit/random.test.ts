import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  blankDraft,
  deleteNode,
  draftOf,
  duplicateNode,
  Editor,
  insertNode,
  moveNode,
  renameId,
  updateNode,
} from '../../server/edit/index.js';
import { extentOf } from '../../server/edit/place.js';
import { decode } from '../../server/files/decode.js';
import { UserError } from '../../server/model/diagnostic.js';
import { createLoader } from '../../server/project/index.js';
import { folder } from '../support/folders.js';
import { modelOf, openFolder, SAVED_AS } from '../support/projects.js';
import { FAN, FULL, MARKDOWN, OLD } from '../support/samples.js';
import { snapshot } from './support.js';

const FILES = {
  ...FAN,
  ...OLD,
  'a.sdoc': FULL.replace('src/a.c', 'src/fan.c'),
  'b.md': MARKDOWN.replace('src/a.c', 'src/fan.c').replace(': hold', ': fan_set'),
};

const WORDS = ['pump ', 'shall ', 'Größe ', '漢字', '😀', '\n', '\n\n', '  - ', '**b** ', '<a> ', '$& ', '"', ': '];
const TRAPS = [
  '\n<<<\n',
  '\n## h',
  '\n**Comment**: ',
  '*/',
  '\\',
  '\n[TEXT]',
  '```',
  '[LINK: P-1]',
  '\nSPDX-Req-Note: ',
  '>>>',
];
const text = fc
  .array(fc.oneof({ arbitrary: fc.constantFrom(...WORDS), weight: 12 }, fc.constantFrom(...TRAPS)), { maxLength: 7 })
  .map((parts) => parts.join(''));
const step = fc.record({
  action: fc.constantFrom(
    'set',
    'set',
    'set',
    'append',
    'append',
    'relate',
    'insert',
    'insert',
    'move',
    'move',
    'duplicate',
    'delete',
    'rename',
  ),
  picks: fc.array(fc.nat(9999), { minLength: 4, maxLength: 4 }),
  text,
});

/** Makes a step's change, and returns the nodes whose text it may touch, or nothing if it may touch any. */
async function perform(edit, { action, picks, text: words }) {
  const { nodes, targets } = edit.project.graph;
  const pick = (list, rank) => list[picks[rank] % list.length];
  const [node, other] = [pick(nodes, 0), pick(nodes, 1)];
  const place = { document: other.document, node: other, position: pick(['before', 'after', 'inside'], 2) };
  const draft = draftOf(node);
  const names = (node.element?.fields ?? []).map(({ name }) => name).filter((name) => !/^[UM]ID$/.test(name));
  const name = pick(names, 3) ?? 'TITLE';
  const old = draft.fields.find((field) => field.name === name);
  const actions = {
    set: () =>
      updateNode(edit, node, {
        ...draft,
        fields: [...draft.fields.filter((field) => field !== old), { name, value: words }],
      }),
    append: () =>
      updateNode(edit, node, {
        ...draft,
        fields: draft.fields.map((field) => (field === old ? { name, value: field.value + words } : field)),
      }),
    relate: () =>
      updateNode(edit, node, {
        ...draft,
        relations: [
          ...draft.relations.slice(picks[2] % 3),
          ...(picks[3] % 3 ? [{ type: 'Parent', value: pick([...targets.keys()], 1) }] : []),
        ],
      }),
    insert: () => {
      const type = pick(['REQUIREMENT', 'TEXT', 'SECTION'], 3);
      const { fields } = blankDraft(edit.project, place, type);
      return insertNode(edit, place, type, {
        fields: [...fields, { name: type === 'SECTION' ? 'TITLE' : 'STATEMENT', value: words }],
        relations: [],
      });
    },
    move: () => moveNode(edit, node, place),
    duplicate: () => duplicateNode(edit, node),
    delete: () => deleteNode(edit, node, { removeReferences: picks[1] % 2 === 0 }),
    rename: () => renameId(edit, pick([...targets.keys()], 0), `N-${picks[1]}`),
  };
  await actions[action]();
  if (action === 'rename' || (action === 'delete' && picks[1] % 2 === 0)) return undefined;
  return action === 'insert' || action === 'duplicate' ? [] : [node];
}

/** A file's lines with their line ends, as bytes, but for those within these nodes and the empty ones. */
function linesOutside(path, bytes, nodes) {
  const { text: decoded, encoding, mark } = decode(path, bytes);
  const body = bytes.subarray(mark);
  const raw =
    encoding === 'utf-8'
      ? body.toString()
      : (encoding === 'utf-16be' ? Buffer.from(body).swap16() : body).toString('utf16le');
  const spans = nodes.flatMap((node) => [
    ...(node.at.path === path && (node.written || node.include) ? [extentOf(node)] : []),
    ...(node.comment?.source.file === path ? [node.comment.requirement.span] : []),
  ]);
  let offset = 0;
  const lines = raw.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g).filter((line) => {
    const start = offset;
    offset += line.replace(/\r\n$/, '\n').length;
    return line.trim() !== '' && !spans.some((span) => span.start < offset && start < span.end);
  });
  // The last line of a file with no final newline gains one when something is put after it.
  return { encoding, mark, lines: decoded.endsWith('\n') ? lines : lines.map((line) => line.trimEnd()) };
}

function isSubsequence(part, whole) {
  let next = 0;
  for (const line of whole) if (line === part[next] || line.trimEnd() === part[next]) next++;
  return next === part.length;
}

it.each([['plainly', Buffer.from], ...Object.entries(SAVED_AS)])(
  'keeps every byte outside each random edit, in files saved %s',
  async (name, save) => {
    const counts = { saved: 0, refused: 0 };
    const property = fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 12 }), async (steps) => {
      const root = folder(Object.fromEntries(Object.entries(FILES).map(([path, content]) => [path, save(content)])));
      const editor = new Editor(createLoader({ paths: [root], cache: false }));
      const original = snapshot(root);
      const ids = [];
      for (const each of steps) {
        const before = snapshot(root);
        const saved = await editor
          .submit('', (edit) => perform(edit, each))
          .catch((failure) => (failure instanceof UserError ? undefined : Promise.reject(failure)));
        counts[saved?.id ? 'saved' : 'refused']++;
        const after = snapshot(root);
        if (!saved?.id) {
          expect(after).toEqual(before);
          continue;
        }
        ids.unshift(saved.id);
        const fresh = await openFolder(root);
        expect([modelOf(saved.project), saved.project.diagnostics]).toEqual([modelOf(fresh), fresh.diagnostics]);
        expect(
          fresh.diagnostics.filter(({ severity, code }) => severity === 'error' || code === 'empty-lines'),
        ).toEqual([]);
        for (const [path, bytes] of Object.entries(before)) {
          const [old, now] = [linesOutside(path, bytes, saved.result ?? []), linesOutside(path, after[path], [])];
          expect([now.encoding, now.mark]).toEqual([old.encoding, old.mark]);
          if (saved.result) expect(isSubsequence(old.lines, now.lines), path).toBe(true);
          if (/CRLF|16LE/.test(name)) expect(now.lines.filter((line) => !line.endsWith('\r\n'))).toEqual([]);
        }
      }
      for (const id of ids) await editor.undo(id);
      expect(snapshot(root)).toEqual(original);
    });
    await fc.assert(property, { seed: name.length, numRuns: Number(process.env.RANDOM_EDIT_RUNS ?? 10) });
    expect(counts.saved).toBeGreaterThan(counts.refused / 3);
  },
);
