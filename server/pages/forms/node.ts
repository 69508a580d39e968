import { diffWordsWithSpace } from 'diff';
import type { NodeDraft } from '../../edit/index.js';
import { shortId } from '../../graph/nodes.js';
import type { GraphNode } from '../../graph/types.js';
import { clip } from '../answers/catalog.js';
import type { View } from '../page.js';
import { fieldLabel } from '../parts/fields.js';
import { controlsOf, groupView, isKept, type Subject } from './controls.js';
import { formView } from './form.js';
import { differs, groupNames, groupText, RELATIONS, valuesOf } from './groups.js';

export interface NodeForm {
  /** What its controls hold. */
  draft: NodeDraft;
  /** The node as it was when the form was made, by which a conflict tells who changed what. */
  base: NodeDraft;
  /** The node and its revision, or the place for a new one. */
  hidden: Record<string, string | undefined>;
  /** The groups to show, if not all. */
  only?: string[] | undefined;
  /** It replaces a form that had been typed in. */
  unsaved?: boolean;
  notice?: { title: string; advice: string };
  conflict?: Versions;
}

interface Versions {
  mine: NodeDraft;
  theirs: NodeDraft;
  before: NodeDraft;
}

const SELDOM_USED = ['LEVEL', 'PREFIX', 'HASH'];
const LONGEST_NAME = 50;
const MOST_EDITS = 400;
const NOTHING: NodeDraft = { fields: [], relations: [] };

export const typeName = (type: string): string => fieldLabel(undefined, type);

/** A node's name in a message. */
export function draftName(type: string, draft: Pick<NodeDraft, 'fields'>): string {
  const [uid, title] = ['UID', 'TITLE'].map((name) => draft.fields.find((field) => field.name === name)?.value.trim());
  return uid ? shortId(uid) : title ? `“${clip(title, LONGEST_NAME)}”` : `the ${typeName(type).toLowerCase()}`;
}

export const nodeName = (node: GraphNode): string => draftName(node.type, node);

/** A group that only the writer changed needs no choice. */
const isContested = (name: string, versions: Versions | undefined): versions is Versions =>
  versions !== undefined &&
  differs(versions.theirs, versions.mine, name) &&
  differs(versions.theirs, versions.before, name);

/** Both versions of a group, with the words marked that the other lacks. */
function versionsOf(subject: Subject, name: string, { mine, theirs, before }: Versions) {
  const words = diffWordsWithSpace(groupText(mine, name), groupText(theirs, name), { maxEditLength: MOST_EDITS });
  const version = (label: string, draft: NodeDraft, foreign: 'added' | 'removed') => ({
    label,
    changed: differs(draft, before, name),
    chosen: differs(mine, before, name) === (draft === mine),
    pieces: words
      ?.filter((word) => !word[foreign])
      .map(({ value, added, removed }) => ({ text: value, hit: added || removed })) ?? [
      { text: groupText(draft, name) },
    ],
    rows: controlsOf(subject, name, draft),
  });
  return [version('Yours', mine, 'added'), version('Theirs', theirs, 'removed')];
}

export function nodeForm(subject: Subject, form: NodeForm): View {
  const { document, element, node, type } = subject;
  const { draft, base, only, conflict, notice } = form;
  const isEmpty = (name: string) => valuesOf(draft, name).length === 0;
  const isNeeded = (name: string) =>
    element?.fields.some((rule) => rule.name === name && rule.required) && isEmpty(name);
  const isFurther = (name: string) =>
    !only && !isContested(name, conflict) && !isNeeded(name) && (isKept(subject, name) || SELDOM_USED.includes(name));
  const names = only ?? groupNames(element, draft, base, ...(conflict ? [conflict.mine] : []));
  const main = names.filter((name) => !isFurther(name));
  const first = node?.comment ? undefined : main.find((name) => name === 'TITLE');
  const start = first ?? main.find((name) => controlsOf(subject, name, NOTHING).kind === 'text') ?? main[0];
  const group = (name: string) => ({
    ...groupView(subject, name, draft, name === start),
    versions: isContested(name, conflict) ? versionsOf(subject, name, conflict) : undefined,
  });
  const groups = main.map(group);
  // Short fields share the first row, wherever the grammar has them.
  const rank = ({ size, name }: (typeof groups)[number]) => (size !== 'whole' ? 0 : name === RELATIONS ? 2 : 1);
  return formView(
    'node',
    {
      title: node ? `Edit ${nodeName(node)}` : `New ${typeName(type).toLowerCase()}`,
      place: node?.at.path ?? document.path,
      action: node ? 'node' : 'new-node',
      submit: node ? 'Save' : 'Add',
      untitled: only !== undefined,
      keys: only === undefined,
      unsaved: form.unsaved,
      hidden: {
        ...form.hidden,
        document: document.path,
        type: node && type,
        only: only?.join(','),
        base: JSON.stringify(base),
      },
    },
    {
      notice,
      types: node
        ? undefined
        : { chosen: type, options: document.grammar.elements.map(({ tag }) => [tag, typeName(tag)]) },
      groups: groups.toSorted((a, b) => rank(a) - rank(b)),
      further: names.filter(isFurther).map(group),
    },
  );
}
