import { randomUUID } from 'node:crypto';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { blankDraft, Conflict, digestOf, insertNode, type NodeDraft, type Place } from '../../../edit/index.js';
import { documentAt } from '../../../graph/find.js';
import type { GraphDocument } from '../../../graph/types.js';
import { differs, withGroups } from '../../../pages/forms/groups.js';
import { draftName, type NodeForm, nodeForm } from '../../../pages/forms/node.js';
import type { View } from '../../../pages/page.js';
import type { Site } from '../../../pages/site.js';
import { versionAfterChange } from '../../changes.js';
import { baseIn, draftIn, NODE_BODY, type NodeBody } from '../../forms/node.js';
import { sendView } from '../../plugins/views.js';
import { objectOf, TEXT } from '../schemas.js';
import { change, type Outcome } from './outcome.js';
import { PLACE, type PlaceParameters, placeIn } from './places.js';
import { sendInstead } from './refusals.js';

const REMEMBERED = 200;

const documentOf = ({ document, node, position }: Place): GraphDocument =>
  (position === 'inside' && node?.includes) || document;

/** The type of the node beside it, or else the grammar's first kind of requirement. */
function usualType(place: Place): string {
  const tags = documentOf(place).grammar.elements.map(({ tag }) => tag);
  const near = place.position === 'inside' ? (place.node ?? place.document).nodes.at(-1) : place.node;
  if (near && tags.includes(near.type) && (near.kind === 'requirement' || place.position !== 'inside'))
    return near.type;
  return tags.find((tag) => tag !== 'SECTION' && tag !== 'TEXT') ?? 'TEXT';
}

/** What was typed, but for each of these IDs that is still the one offered: those come from a new blank draft. */
const withFresh = (ids: string[], typed: NodeDraft, offered: NodeDraft, blank: NodeDraft): NodeDraft =>
  withGroups(
    typed,
    blank,
    ids.filter((name) => !differs(typed, offered, name)),
  );

function formAt(
  site: Site,
  given: PlaceParameters,
  type: string | undefined,
  more: (blank: NodeDraft) => Partial<NodeForm>,
) {
  const place = placeIn(site.project, given);
  const document = documentOf(place);
  const chosen = type ?? usualType(place);
  const element = document.grammar.elements.find(({ tag }) => tag === chosen);
  const blank = blankDraft(site.project, place, chosen);
  const hidden = {
    beside: given.beside,
    besideRevision: given.besideRevision,
    position: given.position,
    form: randomUUID(),
  };
  return nodeForm({ site, document, type: chosen, element }, { draft: blank, base: blank, hidden, ...more(blank) });
}

/** Keeps what was typed for a node that has lost its place. */
export function formAtEnd(site: Site, { document, type }: NodeBody, draft: NodeDraft, title: string): View {
  const advice = `Nothing is saved yet. You can add what you wrote at the end of “${documentAt(site.project, document).title}”.`;
  return formAt(site, { document }, type, () => ({ draft, unsaved: true, notice: { title, advice } }));
}

async function add(request: FastifyRequest, body: NodeBody & PlaceParameters): Promise<Outcome> {
  const [typed, offered] = [draftIn(body), baseIn(body)];
  // Someone else may take the next UID meanwhile, so the label names the node without it.
  const name = draftName(body.type, { fields: typed.fields.filter((field) => field.name !== 'UID') });
  return change(request, `Added ${name}`, async (edit) => {
    const place = placeIn(edit.project, body);
    const draft = withFresh(['UID'], typed, offered, blankDraft(edit.project, place, body.type));
    return { node: await insertNode(edit, place, body.type, draft) };
  });
}

export function newNodeRoutes(app: FastifyInstance): void {
  const querystring = objectOf({}, PLACE);
  app.get<{ Querystring: PlaceParameters }>('/new-node', { schema: { querystring } }, ({ query, site }, reply) =>
    sendView(
      reply,
      formAt(site, query, undefined, () => ({})),
    ),
  );

  type Route = { Body: NodeBody & PlaceParameters & { form: string } };
  const schema = { body: objectOf({ ...NODE_BODY, form: TEXT }, PLACE) };

  app.post<Route>('/retype', { schema }, async ({ body, site }, reply) => {
    const carried = (blank: NodeDraft) => ({
      draft: withFresh(['UID', 'MID'], draftIn(body), baseIn(body), blank),
      unsaved: true,
    });
    return sendView(reply, formAt(site, body, body.type, carried));
  });

  // A form that is sent again, because its answer was lost or late, adds no second node.
  const added = new Map<string, Promise<Outcome>>();

  app.post<Route>('/new-node', { schema }, async (request, reply) => {
    const { body } = request;
    const sent = digestOf(body);
    if (!added.has(sent)) added.set(sent, add(request, body));
    if (added.size > REMEMBERED) added.delete(added.keys().next().value as string);
    try {
      return await added.get(sent);
    } catch (error) {
      added.delete(sent);
      if (!(error instanceof Conflict)) throw error;
      await versionAfterChange(app);
      const { site } = request;
      return sendInstead(reply, formAtEnd(site, body, draftIn(body), 'The node beside this one has changed or gone.'));
    }
  });
}
