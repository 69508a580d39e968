import { randomBytes } from 'node:crypto';
import { isPermanentId } from '../graph/hash.js';
import { ID_TAG, isSpdx, wordsOf } from '../graph/tags.js';
import type { Tag } from '../model/source.js';
import { insertTagBefore, setTag } from './comments.js';
import type { Change, Edit } from './edit.js';
import { textsOf } from './fields.js';
import { carryReviews } from './lock.js';
import { renameIds } from './rename.js';
import { commentTag, stampRequirements } from './stamps.js';
import { assignMids, assignUids } from './uids.js';
import { refuseIfUnread } from './unread.js';

/** Gives a permanent ID to each comment with a temporary one, or with none. Returns the IDs that were replaced. */
async function assignCommentIds(edit: Edit): Promise<Map<string, string>> {
  const { project } = edit;
  const textOf = textsOf(project);
  const renames = new Map<string, string>();
  const additions: Change[] = [];
  for (const node of project.graph.nodes) {
    const { comment } = node;
    if (comment?.idField !== 'MID') continue;
    const { source, requirement } = comment;
    const tag = commentTag(project, node, comment, 'MID');
    const old = tag && wordsOf(tag)[0]?.value;
    // An ID would turn a comment's Ref from a link to code into a parent.
    const mayGetOne = !node.written && requirement.tags.every(({ name }) => isSpdx(name) && name !== 'SPDX-Req-Ref');
    if (old ? isPermanentId(old) : !tag && !mayGetOne) continue;
    const id = (!old && node.mid) || randomBytes(32).toString('hex');
    const { text } = textOf(source.file);
    if (old) renames.set(old, id);
    else
      additions.push({
        path: source.file,
        ...(tag ? setTag(text, tag, id) : insertTagBefore(text, requirement.tags[0] as Tag, ID_TAG, id)),
      });
    edit.note(node, `${old ? `${old} is now` : 'ID'} ${id}`, true);
  }
  await edit.apply([...renameIds(project, renames), ...additions]);
  return renames;
}

export interface AssignOptions {
  includeSections: boolean;
  /** Whether to renew the hashes of drifted requirements, beside adding those that are missing. */
  renew: boolean;
}

/** Assigns what is missing: UIDs, MIDs, permanent IDs and hashes. A second run finds nothing to do. */
export async function assign(edit: Edit, { includeSections, renew }: AssignOptions): Promise<void> {
  refuseIfUnread(edit);
  const before = edit.project;
  const renames = await assignCommentIds(edit);
  await assignUids(edit, includeSections);
  await assignMids(edit);
  await stampRequirements(edit, (node) => renew || node.comment?.state === 'unstamped');
  if (edit.project !== before) await edit.apply(carryReviews(before, edit.project, renames));
}
