const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'" };
const unescaped = (html) => html.replace(/&(amp|lt|gt|quot|#39);/g, (_, name) => ENTITIES[name]);

/** Uses the forms of a running server as a browser would. */
export async function clientOf(url) {
  const answer = await fetch(`${url}_edit/token`);
  const headers = { 'x-csrf-token': await answer.text(), cookie: answer.headers.get('set-cookie').split(';')[0] };

  /** Gets a node's form, and saves it with one field changed. It gives the status. */
  async function edit(node, name, change) {
    const form = await fetch(`${url}_edit/node?${new URLSearchParams({ node, only: name })}`);
    const html = await form.text();
    if (!form.ok) throw new Error(html);
    const hidden = [...html.matchAll(/<input type="hidden" name="([^"]*)" value="([^"]*)">/g)];
    const body = new URLSearchParams(hidden.map(([, key, value]) => [key, unescaped(value)]));
    const old = JSON.parse(body.get('base')).fields.find((field) => field.name === name);
    body.set('field.value', change(old?.value));
    const response = await fetch(`${url}_edit/node`, { method: 'POST', headers, body });
    await response.arrayBuffer();
    return response.status;
  }
  return { headers, edit };
}
