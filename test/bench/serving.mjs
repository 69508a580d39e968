// The built server, asked over loopback as browsers and scripts ask it.
import { readFileSync } from 'node:fs';
import { basename, relative } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { documentsOf, forgetCache, reword } from './commands.mjs';
import { dice } from './generate.mjs';
import { median, percentile, withServer } from './measure.mjs';

const SAMPLES = 15;
/** How long a person takes between two steps, on average. */
const PAUSE_MS = 1000;

/** For some documents: the address of the page, a requirement in it, and words from its text. */
function samplesOf(folder, count) {
  return documentsOf(folder, count).map((file) => {
    const text = readFileSync(file, 'utf8');
    const words = /^TITLE: (.*)\nSTATEMENT/m.exec(text)?.[1].split(' ') ?? ['shall'];
    const page = encodeURI(`${basename(folder)}/${relative(folder, file).replace(/\.sdoc$/, '')}`);
    return { file, page, id: /^\[REQUIREMENT\]\n(?:MID: .*\n)?UID: (.*)/m.exec(text)[1], words };
  });
}

async function each(items, work, pause = 0) {
  const results = [];
  for (const item of items) {
    results.push(await work(item));
    await delay(pause);
  }
  return results;
}

const typicalMs = (replies) => median(replies.map(({ ms }) => ms));
const largest = (replies) => Math.max(...replies.map(({ kilobytes }) => kilobytes));
const search = ({ ask }, text) => ask(`_parts/search?q=${encodeURIComponent(text)}`);
const retitle = ({ change }, { id }, title) =>
  change('PATCH', `nodes/${encodeURIComponent(id)}`, { fields: { TITLE: title } });

/** The longest that a small request has to wait while some work is under way. */
async function longestWait({ ask }, work) {
  let [done, longest] = [false, 0];
  const finished = work.finally(() => {
    done = true;
  });
  while (!done) {
    longest = Math.max(longest, (await ask('healthz')).ms);
    await delay(20);
  }
  await finished;
  return longest;
}

/** From the write until the page that a browser fetches, once the server has announced a change, shows it. */
async function followEdit({ url, ask }, { file, page }, word) {
  const events = (await fetch(`${url}_parts/events`, { signal: AbortSignal.timeout(60_000) })).body.getReader();
  await events.read();
  const start = performance.now();
  reword(file, word);
  do await events.read();
  while (!(await ask(`${page}.html`)).text().includes(word));
  const ms = performance.now() - start;
  await events.cancel();
  return { ms };
}

export async function benchServer(folder, report, targets, starts) {
  const samples = samplesOf(folder, SAMPLES);
  const firstPages = await each(Array.from({ length: starts }), () => {
    forgetCache();
    return withServer(folder, [], async ({ ask, started }) => (await ask('')) && (performance.now() - started) / 1000);
  });
  report('Server start to first page, no cache', median(firstPages), 's', targets.start);

  await withServer(folder, [], async (server) => {
    const { ask, change } = server;
    await ask('');
    const documents = await each(samples, ({ page }) => ask(`${page}.html`));
    report('A document page, first view', typicalMs(documents), 'ms', targets.page);
    report('  the largest', largest(documents), 'KB', targets.pageSize);
    const traces = await each(samples, ({ page }) => ask(`${page}-DEEP-TRACE.html`));
    report('A deep-trace page', typicalMs(traces), 'ms', targets.trace);
    report('  the largest', largest(traces), 'KB', targets.traceSize);

    const indexed = delay(targets.indexedAfter).then(() => search(server, 'shall'));
    report('Longest wait while the server indexes', await longestWait(server, indexed), 'ms');
    const words = await each(samples, ({ words }) => search(server, words.slice(0, 2).join(' ')));
    report('Search for two words', typicalMs(words), 'ms', targets.search);
    report(
      'Search for one word',
      typicalMs(await each(samples, ({ words }) => search(server, words[0]))),
      'ms',
      targets.search,
    );
    report('Search for an ID', typicalMs(await each(samples, ({ id }) => search(server, id))), 'ms', targets.search);
    const starting = await each(samples, ({ words }) => search(server, words[0].slice(0, 2)));
    report('Search for two letters, as the start of any word', typicalMs(starting), 'ms');

    const saves = await each(samples, (sample) => retitle(server, sample, 'A new title'), 300);
    report('Save a changed text', typicalMs(saves), 'ms', targets.save);
    const edits = await each(samples.slice(0, 7), (sample) => followEdit(server, sample, 'Outside'), 300);
    report('A file changed on disk to the updated page', typicalMs(edits), 'ms', targets.follow);
    const added = await each(
      samples.slice(0, 5),
      ({ id }) => change('POST', 'nodes', { beside: id, fields: { TITLE: 'New', STATEMENT: 'It shall.' } }),
      300,
    );
    report('Save a new node', typicalMs(added), 'ms', targets.save);
    await delay(1000);
    await search(server, 'shall');
    report('Longest wait while the server exports', await longestWait(server, ask('_downloads/excel')), 'ms');
  });
}

/** People who each read a page, search, or in one step of ten save a text, and then pause. */
export async function benchClients(folder, report, { clients = 50, seconds = 60 } = {}) {
  const samples = samplesOf(folder, 100);
  await withServer(folder, [], async (server) => {
    await search(server, 'shall');
    const roll = dice();
    const [times, errors, memory] = [[], [], []];
    const end = performance.now() + 1000 * seconds;
    const steps = [
      ...['', '', '', '', '-TABLE', '-TRACE', '-DEEP-TRACE'].map(
        (screen) => (sample) => server.ask(`${sample.page}${screen}.html`),
      ),
      (sample) => search(server, sample.words[0]),
      (sample) => server.ask(`_parts/preview?node=${encodeURIComponent(sample.id)}`),
      (sample) => retitle(server, sample, `Title ${roll(10_000)}`),
    ];
    async function person() {
      for (await delay(roll(PAUSE_MS)); performance.now() < end; await delay(roll(2 * PAUSE_MS))) {
        await steps[roll(steps.length)](samples[roll(samples.length)]).then(
          ({ ms }) => times.push(ms),
          (error) => errors.push(error),
        );
      }
    }
    async function watch() {
      for (; performance.now() < end; await delay(1000)) memory.push(server.megabytes());
    }
    await Promise.all([watch(), ...Array.from({ length: clients }, person)]);
    report(`${clients} clients for ${seconds} s: replies`, times.length, '');
    report('  errors', errors.length, '', 0);
    if (errors.length) console.log(errors[0]);
    report('  95% of replies within', percentile(times, 0.95), 'ms', 200);
    const [second, third] = [1, 2].map((part) =>
      Math.max(...memory.slice((part * memory.length) / 3, ((part + 1) * memory.length) / 3)),
    );
    report('  peak memory in the second third', second, 'MB');
    report('  peak memory in the last third', third, 'MB', 1.1 * second);
  });
}
