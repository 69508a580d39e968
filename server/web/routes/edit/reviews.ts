import type { FastifyInstance } from 'fastify';
import { acceptAll, acceptLink, acceptNodes, acceptRemovedLink, type Edit } from '../../../edit/index.js';
import { reviewedLinks } from '../../../graph/monitors.js';
import { idOf, nameOf } from '../../../graph/nodes.js';
import { UserError } from '../../../model/diagnostic.js';
import {
  acceptAllForm,
  linkName,
  removalName,
  seenOfAll,
  seenOfLink,
  seenOfNode,
  seenOfRemoval,
} from '../../../pages/forms/review.js';
import type { Project } from '../../../project/types.js';
import { sendView } from '../../plugins/views.js';
import { objectOf, oneOf, TEXT, textParameters } from '../schemas.js';
import { change } from './outcome.js';

type Review = { name: string; accept(edit: Edit): Promise<unknown> } | undefined;

/** Each finds what a digest stands for, if the project still has just that. */
const REVIEWS = {
  node(project, seen) {
    const node = project.graph.nodes.find(
      (one) => one.comment && one.comment.state !== 'fresh' && seenOfNode(project, one) === seen,
    );
    return node && { name: nameOf(node), accept: (edit) => acceptNodes(edit, [node.mid ?? idOf(node) ?? '']) };
  },
  link(project, seen) {
    const link = reviewedLinks(project.graph).find((one) => one.suspect && seenOfLink(project, one) === seen);
    return link && { name: linkName(link), accept: (edit) => acceptLink(edit, link) };
  },
  removal({ graph }, seen) {
    const removed = graph.removedLinks.find((one) => seenOfRemoval(one) === seen);
    return removed && { name: removalName(removed), accept: (edit) => acceptRemovedLink(edit, removed) };
  },
  all: (project, seen) => (seenOfAll(project) === seen ? { name: 'everything', accept: acceptAll } : undefined),
} satisfies Record<string, (project: Project, seen: string) => Review>;

export const findReview = (project: Project, seen: string): Review =>
  Object.values(REVIEWS)
    .map((find) => find(project, seen))
    .find(Boolean);

/** Accepting drift and suspect links. */
export function reviewRoutes(app: FastifyInstance): void {
  const querystring = textParameters(['seen'], ['seen']);
  app.get<{ Querystring: { seen: string } }>('/accept-all', { schema: { querystring } }, ({ query }, reply) =>
    sendView(reply, acceptAllForm(app.workspace.current.project, query.seen)),
  );

  const body = objectOf({ kind: oneOf(Object.keys(REVIEWS)), seen: TEXT });
  app.post<{ Body: { kind: keyof typeof REVIEWS; seen: string } }>('/accept', { schema: { body } }, async (request) => {
    const { body } = request;
    function reviewIn(project: Project): NonNullable<Review> {
      const review = REVIEWS[body.kind](project, body.seen);
      if (!review)
        throw new UserError('This has changed or been accepted since it was shown to you. Look at it again.');
      return review;
    }
    return change(request, `Accepted ${reviewIn(app.workspace.current.project).name}`, async (edit) => {
      await reviewIn(edit.project).accept(edit);
      return undefined;
    });
  });
}
