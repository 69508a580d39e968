import { UserError } from '../../model/diagnostic.js';
import type { Send } from './chromium.js';
import { destinationsOf } from './destinations.js';

const CHUNK_BYTES = 2 ** 22;

/** How long the page may go without finishing another diagram. */
const DIAGRAM_MS = 60_000;

/** Runs in the page. It waits for the images, fonts and diagrams, and gives how many diagrams weren't drawn. */
const SETTLE = `(async () => {
  const pause = () => new Promise((resolve) => setTimeout(resolve, 20));
  const diagrams = (selector) => document.querySelectorAll('pre.mermaid' + selector).length;
  const waiting = () => diagrams(':not(.drawn, .faulty)');
  while (document.readyState !== 'complete') await pause();
  for (let left = waiting(), since = Date.now(); left && Date.now() - since < ${DIAGRAM_MS}; await pause()) {
    if (waiting() < left) [left, since] = [waiting(), Date.now()];
  }
  await document.fonts.ready;
  return diagrams(':not(.drawn)');
})()`;

/** Runs in the page. The numbers go into boxes of a fixed width, so nothing moves. It gives how many are missing. */
const numberContents = (pages: Map<string, number>): string => `{
  const pages = new Map(${JSON.stringify([...pages])});
  const boxes = [...document.querySelectorAll('[data-page-of]')];
  for (const box of boxes) box.textContent = pages.get(box.dataset.pageOf) ?? '';
  boxes.filter((box) => !box.textContent).length;
}`;

/** Prints a page that holds all it needs. It is printed twice: the first time tells the page numbers for the contents. */
export async function printPage(browser: Send, html: string, warn: (message: string) => void): Promise<Buffer> {
  const { targetId } = await browser<{ targetId: string }>('Target.createTarget', { url: 'about:blank' });
  const { sessionId } = await browser<{ sessionId: string }>('Target.attachToTarget', { targetId, flatten: true });
  const send: Send = (method, params) => browser(method, params, sessionId);

  async function count(expression: string): Promise<number> {
    type Evaluated = { result: { value: number; description?: string }; exceptionDetails?: object };
    const { result, exceptionDetails } = await send<Evaluated>('Runtime.evaluate', { expression, awaitPromise: true });
    if (exceptionDetails) throw new UserError(`The browser could not lay out the pages: ${result.description}`);
    return result.value;
  }

  async function print(final: boolean): Promise<Buffer> {
    const { stream: handle } = await send<{ stream: string }>('Page.printToPDF', {
      preferCSSPageSize: true,
      printBackground: true,
      generateTaggedPDF: final,
      generateDocumentOutline: final,
      transferMode: 'ReturnAsStream',
    });
    const chunks: Buffer[] = [];
    for (let done = false; !done; ) {
      type Read = { data: string; base64Encoded?: boolean; eof: boolean };
      const { data, base64Encoded, eof } = await send<Read>('IO.read', { handle, size: CHUNK_BYTES });
      chunks.push(Buffer.from(data, base64Encoded ? 'base64' : 'utf8'));
      done = eof;
    }
    await send('IO.close', { handle });
    return Buffer.concat(chunks);
  }

  await send('Inspector.enable');
  const { frameTree } = await send<{ frameTree: { frame: { id: string } } }>('Page.getFrameTree');
  await send('Page.setDocumentContent', { frameId: frameTree.frame.id, html });
  const faulty = await count(SETTLE);
  if (faulty) warn(`${faulty} of its diagrams can't be drawn, and the source is printed instead.`);
  const unnumbered = await count(numberContents(destinationsOf(await print(false))));
  if (unnumbered) warn(`the browser gave no page number for ${unnumbered} of the entries in its contents.`);
  const pdf = await print(true);
  await browser('Target.closeTarget', { targetId });
  return pdf;
}
