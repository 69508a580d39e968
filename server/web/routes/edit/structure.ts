import type { FastifyInstance } from 'fastify';
import { deleteNode, duplicateNode, moveNode, nodeAt, revisionOf } from '../../../edit/index.js';
import { documentAt } from '../../../graph/find.js';
import type { GraphNode } from '../../../graph/types.js';
import { UserError } from '../../../model/diagnostic.js';
import { deleteForm, doomedDigest } from '../../../pages/forms/deletion.js';
import { nodeMenu } from '../../../pages/forms/menus.js';
import { nodeName } from '../../../pages/forms/node.js';
import { moveForm, placeOptions, STEPS, type Step, stepFrom, trayView } from '../../../pages/forms/places.js';
import type { View } from '../../../pages/page.js';
import type { Site } from '../../../pages/site.js';
import { sendView } from '../../plugins/views.js';
import { FLAG, objectOf, oneOf, TEXT, textParameters } from '../schemas.js';
import { change } from './outcome.js';
import { PLACE, type PlaceParameters, placeIn } from './places.js';

export const CHANGED_SINCE_ASKED = 'It has changed meanwhile, or so has what points at it. Close this and look again.';

const VIEWS: Record<string, (site: Site, node: GraphNode, document: string) => View> = {
  '/node-menu': (_, node) => nodeMenu(node),
  '/tray': trayView,
  '/move': (site, node) => moveForm(site, node, revisionOf(node)),
  '/places': ({ project }, node, path) => ({
    template: '/edit/parts/options',
    data: placeOptions(documentAt(project, path), node),
  }),
  '/delete': deleteForm,
};

type Known = { node: string; revision: string };
const KNOWN = { node: TEXT, revision: TEXT };

/** Duplicating, moving and deleting nodes. */
export function structureRoutes(app: FastifyInstance): void {
  const querystring = textParameters(['node', 'document'], ['node']);
  for (const [path, view] of Object.entries(VIEWS)) {
    app.get<{ Querystring: { node: string; document?: string } }>(
      path,
      { schema: { querystring } },
      ({ query, site }, reply) => {
        const { project } = site;
        return sendView(reply, view(site, nodeAt(project, query.node), query.document ?? ''));
      },
    );
  }

  const nameAt = ({ node, revision }: { node: string; revision?: string }): string =>
    nodeName(nodeAt(app.workspace.current.project, node, revision));

  app.post<{ Body: Known }>('/duplicate', { schema: { body: objectOf(KNOWN) } }, async (request) => {
    const { body } = request;
    return change(request, `Duplicated ${nameAt(body)}`, async (edit) => ({
      node: await duplicateNode(edit, nodeAt(edit.project, body.node, body.revision)),
    }));
  });

  const step = objectOf({ ...KNOWN, step: oneOf(STEPS) });
  app.post<{ Body: Known & { step: Step } }>('/step', { schema: { body: step } }, async (request) => {
    const { body } = request;
    return change(request, `Moved ${nameAt(body)} ${body.step}`, async (edit) => {
      const node = nodeAt(edit.project, body.node, body.revision);
      const place = stepFrom(node, body.step);
      return { node: place ? await moveNode(edit, node, place) : node };
    });
  });

  const move = objectOf(KNOWN, { ...PLACE, follow: FLAG });
  app.post<{ Body: Known & PlaceParameters & { follow?: boolean } }>(
    '/move',
    { schema: { body: move } },
    async (request) => {
      const { body } = request;
      return change(request, `Moved ${nameAt(body)}`, async (edit) => {
        const node = nodeAt(edit.project, body.node, body.revision);
        const moved = await moveNode(edit, node, placeIn(edit.project, body, node));
        return { node: moved, leave: body.follow && moved.document.path !== node.document.path };
      });
    },
  );

  type Deletion = { Body: { node: string; seen: string; removeReferences?: boolean } };
  const deletion = objectOf({ node: TEXT, seen: TEXT }, { removeReferences: FLAG });
  app.post<Deletion>('/delete', { schema: { body: deletion } }, async (request) => {
    const { body } = request;
    return change(request, `Deleted ${nameAt(body)}`, async (edit) => {
      const node = nodeAt(edit.project, body.node);
      if (doomedDigest(edit.project, [node]) !== body.seen) throw new UserError(CHANGED_SINCE_ASKED);
      await deleteNode(edit, node, { removeReferences: body.removeReferences ?? false });
      return undefined;
    });
  });
}
