import { spawn } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { UserError } from '../../model/diagnostic.js';

const ANSWER_MINUTES = 10;
const CLOSING_MS = 5000;
const KEPT_OUTPUT = 600;

const FLAGS = [
  '--headless',
  '--remote-debugging-pipe',
  '--no-first-run',
  '--disable-gpu',
  '--disable-dev-shm-usage',
  '--disable-extensions',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND',
  '--password-store=basic',
  '--use-mock-keychain',
  '--font-render-hinting=none',
];

/** Chromium won't start as root with its sandbox. Everyone else keeps it. */
export const flagsFor = (userId: number | undefined): string[] => (userId === 0 ? [...FLAGS, '--no-sandbox'] : FLAGS);

/** Sends a command of the DevTools protocol, to the browser or to one of its pages, and gives its result. */
export type Send = <Result>(method: string, params?: object, sessionId?: string) => Promise<Result>;

interface Message {
  id?: number;
  method?: string;
  result?: unknown;
  error?: { message: string };
}

/** Each message is JSON, and ends with a zero byte. */
function readMessages(stream: Readable, take: (message: Message) => void): void {
  let begun = '';
  stream.setEncoding('utf8').on('data', (chunk: string) => {
    const parts = chunk.split('\0');
    parts[0] = begun + parts[0];
    begun = parts.pop() ?? '';
    for (const part of parts) take(JSON.parse(part) as Message);
  });
}

/** Runs a browser with an empty profile for the length of some work. It is driven over a pipe, so it opens no port. */
export async function withChromium<T>(program: string, work: (send: Send) => Promise<T>): Promise<T> {
  const profile = await mkdtemp(join(tmpdir(), 'plumbline-chromium-'));
  const flags = [...flagsFor(process.getuid?.()), `--user-data-dir=${profile}`, 'about:blank'];
  const child = spawn(program, flags, { stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'], windowsHide: true });
  const [commands, answers] = [child.stdio[3] as Writable, child.stdio[4] as Readable];
  const waiting = new Map<number, (message: Message) => void>();
  let [count, output] = [0, ''];
  let failure: string | undefined;

  function fail(message: string): void {
    failure ??= message;
    for (const settle of waiting.values()) settle({ error: { message: failure } });
  }

  const send: Send = <Result>(method: string, params = {}, sessionId?: string) =>
    new Promise<Result>((resolve, reject) => {
      const id = ++count;
      const timer = setTimeout(() => fail(`it gave no answer in ${ANSWER_MINUTES} minutes`), ANSWER_MINUTES * 60_000);
      waiting.set(id, ({ result, error }) => {
        clearTimeout(timer);
        waiting.delete(id);
        if (error) reject(new UserError(`${program} could not print: ${error.message}`));
        else resolve(result as Result);
      });
      if (failure) fail(failure);
      else commands.write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
    });

  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    output = (output + text).slice(-KEPT_OUTPUT);
  });
  // A broken pipe means that the browser has ended, which is reported below with its cause.
  for (const pipe of [commands, answers]) pipe.on('error', () => {});
  readMessages(answers, (message) => {
    if (message.method === 'Inspector.targetCrashed') fail('its page crashed, perhaps for lack of memory');
    waiting.get(message.id ?? 0)?.(message);
  });
  child.on('error', ({ message }) => fail(message));
  child.on('close', (status, signal) => fail(`it ended with ${signal ?? `status ${status}`}. ${output}`.trim()));
  const ended = new Promise((resolve) => child.on('exit', resolve).on('error', resolve));

  try {
    return await work(send);
  } finally {
    const timer = setTimeout(() => child.kill('SIGKILL'), CLOSING_MS);
    send('Browser.close').catch(() => {});
    await ended;
    clearTimeout(timer);
    fail('it was closed');
    for (const pipe of child.stdio) pipe?.destroy();
    // A helper process of the browser may still be writing. A leftover temporary folder is no reason to lose the PDF.
    await rm(profile, { recursive: true, force: true, maxRetries: 5 }).catch(() => {});
  }
}
