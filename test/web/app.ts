import { createLoader } from '../../server/project/index.js';
import { buildApp } from '../../server/web/app.js';
import { openWorkspace } from '../../server/web/workspace.js';

/** The web application on a project, for injected requests. `get` gives the text of a reply that has to succeed. */
export async function appOn(root, { host = '127.0.0.1', readOnly = false, allowHosts = [], ...options } = {}) {
  const workspace = await openWorkspace(createLoader({ paths: [root], ...options }));
  const app = await buildApp({ workspace, host, readOnly, allowHosts });
  async function get(url) {
    const { statusCode, body } = await app.inject(url);
    if (statusCode !== 200) throw new Error(`${url}: ${statusCode}`);
    return body;
  }
  return { app, workspace, get };
}

export const textOf = (html) =>
  html
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ')
    .trim();
