import type { FastifyInstance } from 'fastify';
import { digestOf, type Edit, grammarDraftOf, settingsOf, updateGrammar, updateSettings } from '../../../edit/index.js';
import { documentAt } from '../../../graph/find.js';
import type { GraphDocument } from '../../../graph/types.js';
import { settingsText } from '../../../pages/forms/document.js';
import { editUrl } from '../../../pages/forms/form.js';
import { diffLines } from '../../../pages/parts/diff.js';
import { renderGrammar } from '../../../sdoc/write/render.js';
import { versionAfterChange } from '../../changes.js';
import { elementsIn, GRAMMAR_BODY } from '../../forms/grammar.js';
import type { Columns } from '../../forms/rows.js';
import { SETTINGS_BODY, settingsIn } from '../../forms/settings.js';
import { sendView } from '../../plugins/views.js';
import { objectOf, TEXT } from '../schemas.js';
import { change } from './outcome.js';

/** A part of a document that is saved as a whole. */
interface Part<Draft> {
  name: string;
  schema: Record<string, object>;
  sent(body: Columns): Draft;
  current(document: GraphDocument): Draft;
  text(draft: Draft): string;
  update(edit: Edit, document: GraphDocument, draft: Draft): Promise<unknown>;
}

/** `digest` is that of the version that the writer last saw. */
type Body = Columns & { document: string; digest: string };

function partRoute<Draft>(app: FastifyInstance, { name, schema, sent, current, text, update }: Part<Draft>): void {
  const body = objectOf({ document: TEXT, digest: TEXT }, schema);
  app.post<{ Body: Body }>(`/${name}`, { schema: { body } }, async (request, reply) => {
    const { body } = request;
    const mine = sent(body);
    let theirs: Draft | undefined;
    const outcome = await change(request, `Changed the ${name} of ${body.document}`, async (edit) => {
      const document = documentAt(edit.project, body.document);
      const now = current(document);
      if (digestOf(now) === body.digest) await update(edit, document, mine);
      else if (text(now) !== text(mine)) theirs = now;
      return undefined;
    });
    if (!theirs) return outcome;
    await versionAfterChange(app);
    const data = {
      lines: diffLines({ before: text(theirs), after: text(mine) }),
      digest: digestOf(theirs),
      again: editUrl(name, { document: body.document }),
    };
    return sendView(reply.code(409), { template: '/edit/changed-meanwhile', data });
  });
}

export function settingsRoutes(app: FastifyInstance): void {
  partRoute(app, {
    name: 'settings',
    schema: SETTINGS_BODY,
    sent: settingsIn,
    current: settingsOf,
    text: settingsText,
    update: updateSettings,
  });
  partRoute(app, {
    name: 'grammar',
    schema: GRAMMAR_BODY,
    sent: elementsIn,
    current: grammarDraftOf,
    text: renderGrammar,
    update: updateGrammar,
  });
}
