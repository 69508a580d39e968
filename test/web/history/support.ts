import { document, requirement } from '../../pages/projects.js';
import { appOn, textOf } from '../app.js';

export const kettle = (words = 'boil') => document('Kettle', [requirement('K-1', 'Boil', `It shall ${words} water.`)]);
export const lid = (words = 'latch', parent = 'K-1') =>
  document('Lid', [requirement('L-1', 'Lid', `It shall ${words}.`, parent)]);
export const FILES = { 'kettle.sdoc': kettle(), 'lid.sdoc': lid() };

/** Someone at the pages of a project that has no accounts. */
export async function reviewer(root, options = {}) {
  const { app, workspace, get } = await appOn(root, options);
  const token = await app.inject('/_edit/token');
  const headers = {
    'x-csrf-token': token.body,
    cookie: token.headers['set-cookie'].split(';')[0],
    'content-type': 'application/x-www-form-urlencoded',
    'hx-request': 'true',
  };
  async function post(path, fields) {
    const payload = String(new URLSearchParams(fields));
    const reply = await app.inject({ method: 'POST', url: `/_edit/${path}`, headers, payload });
    const said = reply.statusCode === 200 ? reply.json().message : textOf(reply.body).replaceAll('&#39;', "'");
    return { status: reply.statusCode, said };
  }
  /** Opens the uncommitted changes. `commit` then sends the form with these files ticked, or all. */
  async function review() {
    const html = await get('/changes.html');
    const boxes = [...html.matchAll(/name="seen" value="([^"]*)" aria-label="Commit ([^"]*)"/g)];
    const paths = boxes.map(([, , path]) => path);
    const commit = (message, chosen = paths) =>
      post('commit', [
        ['message', message],
        ...boxes.flatMap(([, seen, path]) => (chosen.includes(path) ? [['seen', seen]] : [])),
      ]);
    return { html, text: textOf(html), paths, commit };
  }
  return { app, workspace, get, post, review };
}
