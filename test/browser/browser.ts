import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { exportSite } from '../../server/exchange/site/index.js';
import { openProject } from '../../server/project/index.js';
import { startServer } from '../../server/web/server.js';
import { describeWith, findProgram } from '../support/tools.js';

export const CHROMIUM = findProgram('chromium', 'chromium-browser', 'google-chrome');
const PATIENCE = 60_000;

let browser = null;
let contexts = [];
let faults = [];
const servers = [];

/** A suite with one browser. A console error or a request to another host fails the test that caused it. */
export const describeInBrowser = (name, suite) =>
  describeWith('Chromium', CHROMIUM, name, () => {
    beforeAll(async () => {
      const args = ['--disable-gpu', '--disable-background-networking', '--disable-component-update'];
      browser = await chromium.launch({ executablePath: CHROMIUM, args });
    });
    afterEach(async () => {
      const found = [...faults];
      await Promise.all(contexts.map((context) => context.close()));
      [contexts, faults] = [[], []];
      expect(found).toEqual([]);
    });
    afterAll(async () => {
      await browser?.close();
      await Promise.all(servers.splice(0).map((server) => server.close()));
    });
    suite();
  });

/** `expected` matches the console errors that the test means to cause, and `alsoAt` is another server that it set up. */
export async function open(url, { expected = null, alsoAt = '', ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 1400, height: 850 }, ...options });
  contexts.push(context);
  context.setDefaultTimeout(PATIENCE);
  const page = await context.newPage();
  const found = faults;
  page.on('console', (message) => {
    if (message.type() === 'error' && !expected?.test(message.text())) found.push(`${page.url()}: ${message.text()}`);
  });
  page.on('pageerror', (error) => found.push(`${page.url()}: ${error.stack}`));
  page.on('request', (request) => {
    const { protocol, host, origin } = new URL(request.url());
    if (protocol.startsWith('http') && host !== new URL(url).host && origin !== alsoAt)
      found.push(`A request to ${request.url()}`);
  });
  await page.goto(url);
  return page;
}

/** Each of these publishes a project, and gives the address of its root. */
export const PUBLISHERS = {
  async served(root, options = {}) {
    const server = await startServer({ paths: [root], port: 0, ...options });
    servers.push(server);
    await server.watching;
    return server.url;
  },
  async static(root) {
    const output = join(root, '../some sub-path');
    await exportSite(await openProject({ paths: [root] }), output, { includedDocuments: false });
    return `${pathToFileURL(join(output, 'html'))}/`;
  },
};

export const eventually = (read) => expect.poll(read, { timeout: PATIENCE });

/** The text of each match, with its white space collapsed. */
export const texts = async (page, selector) =>
  (await page.locator(selector).allTextContents()).map((text) => text.replace(/\s+/g, ' ').trim());

export const inSight = (page, id) =>
  page.evaluate((id) => {
    const top = document.getElementById(id)?.getBoundingClientRect().top;
    return top >= 0 && top < innerHeight;
  }, id);

export const answered = (page) => page.waitForFunction(() => !document.querySelector('.answer[aria-busy]'));

export async function downloaded(page, button) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: button }).click(),
  ]);
  return readFileSync(await download.path(), 'utf8');
}

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

export async function seriousFindings(page) {
  await page.evaluate(AXE);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ['violations'], preload: false }));
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${page.url()} ${id}: ${html} ${failureSummary}`),
    );
}
