import type { Edit } from '../../edit/index.js';
import { decode } from '../../files/decode.js';
import { findDocument } from '../../graph/find.js';
import { flattenNodes } from '../../graph/nodes.js';
import type { Diagnostic } from '../../model/diagnostic.js';
import type { View } from '../page.js';
import { diffLines } from '../parts/diff.js';
import { formView } from './form.js';

const MOST_FILES = 100;
const MOST_NOTES = 200;
const MOST_LINES = 400;
/** So much of a new file is enough for MOST_LINES. */
const MOST_CHARACTERS = 100_000;
const NAMES_A_FLAG = / --[a-z]/;

export const importForm = (): View =>
  formView('import', { title: 'Import', action: 'import-preview', submit: 'Preview', upload: true });

function fileView({ path, before, after }: Edit['files'][number], { project }: Edit, merges: boolean) {
  const fate = !before ? 'New' : !after ? 'Deleted' : merges ? 'Changed' : 'Replaced';
  const [old, fresh] = [before, after].map((bytes) => bytes && decode(path, bytes));
  const isText = !old?.binary && !fresh?.binary && !/(?:^|\/)_assets\//.test(path);
  const text = fresh?.text ?? '';
  const lines = isText
    ? diffLines({ before: old?.text ?? '', after: old ? text : text.slice(0, MOST_CHARACTERS) })
    : [];
  const document = findDocument(project.graph, path);
  return {
    path,
    fate,
    title: document?.title,
    nodes: document && flattenNodes(document.nodes).length,
    lines: lines.slice(0, MOST_LINES),
    cut: lines.length > MOST_LINES || (!old && text.length > MOST_CHARACTERS),
  };
}

export interface ImportPreview {
  /** Of the uploaded file. */
  name: string;
  merges: boolean;
  /** What couldn't be carried over. */
  notes: Diagnostic[];
  /** There is none if nothing would change. */
  proposal: string | undefined;
}

/** What an import or a merge would do, with the button that does it. */
export function importPreview(edit: Edit, { name, merges, notes, proposal }: ImportPreview): View {
  const { files } = edit;
  const verb = merges ? 'Merge' : 'Import';
  return formView(
    'import-preview',
    {
      title: `${verb} ${name}`,
      look: 'broad',
      ...(proposal && { action: 'import', submit: verb, hidden: { proposal } }),
    },
    {
      fileCount: files.length,
      files: files.slice(0, MOST_FILES).map((file) => fileView(file, edit, merges)),
      replaced: merges ? 0 : files.filter(({ before }) => before).length,
      noteCount: notes.length,
      notes: notes.slice(0, MOST_NOTES).map(({ code, path, line, message, fix }) => ({
        code,
        path,
        line,
        message,
        // The first form has a control for each flag.
        fix: fix && !NAMES_A_FLAG.test(fix) ? fix : undefined,
        badge: { tone: 'warn', icon: 'warning', label: 'Warning' },
      })),
    },
  );
}
