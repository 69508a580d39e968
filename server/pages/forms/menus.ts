import { keyOf, revisionOf } from '../../edit/index.js';
import { flattenNodes, idOf } from '../../graph/nodes.js';
import type { GraphDocument, GraphNode } from '../../graph/types.js';
import type { View } from '../page.js';
import { editUrl } from './form.js';
import { holdsNodes } from './handles.js';
import { type Step, stepFrom } from './places.js';

interface Item {
  label: string;
  icon: string;
  keys?: string | undefined;
  danger?: boolean;
  /** What the scripts act on: a `form` and `where` to show it, a `dialog`, or a `change` and its `values`. */
  data: Record<string, string>;
}

const menu = (...groups: (Item | false | undefined)[][]): View => ({
  template: '/edit/menu',
  data: { groups: groups.map((items) => items.filter(Boolean)).filter(({ length }) => length > 0) },
});

const dialog = (label: string, icon: string, path: string, parameters: Record<string, string>): Item => ({
  label,
  icon,
  danger: icon === 'trash',
  data: { dialog: editUrl(path, parameters) },
});

export function nodeMenu(node: GraphNode): View {
  const key = keyOf(node);
  // A node with no ID is known by what it says, since its key passes to a neighbour when another comes before it.
  const besideRevision = idOf(node) === undefined ? revisionOf(node) : undefined;
  const last = keyOf(flattenNodes([node]).at(-1) ?? node);
  const add = (position: string): Item => ({
    label: `Add ${position}`,
    icon: 'plus',
    data: {
      form: editUrl('new-node', { beside: key, besideRevision, position }),
      ...(position === 'before' ? { where: 'before' } : { where: 'after', beside: last }),
    },
  });
  const change = (label: string, icon: string, path: string, values = {}): Item => ({
    label,
    icon,
    data: { change: path, values: String(new URLSearchParams({ node: key, revision: revisionOf(node), ...values })) },
  });
  const step = (label: string, icon: string, way: Step, keys?: string) =>
    stepFrom(node, way) && { ...change(label, icon, 'step', { step: way }), keys };
  return menu(
    [add('before'), add('after'), holdsNodes(node) && add('inside')],
    [
      step('Move up', 'up', 'up', 'Alt ↑'),
      step('Move down', 'down', 'down', 'Alt ↓'),
      step('Move into the one above', 'right', 'in'),
      dialog('Move to…', 'document', 'move', { node: key }),
    ],
    [
      !node.includes && change('Duplicate', 'copy', 'duplicate'),
      !node.comment && dialog('Delete…', 'trash', 'delete', { node: key }),
    ],
  );
}

export const documentMenu = ({ path: document }: GraphDocument): View =>
  menu(
    [dialog('Settings…', 'settings', 'settings', { document }), dialog('Grammar…', 'table', 'grammar', { document })],
    [
      dialog('Rename or move…', 'edit', 'rename-document', { document }),
      dialog('Delete…', 'trash', 'delete-document', { document }),
    ],
  );
