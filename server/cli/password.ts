import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { decode } from '../files/decode.js';
import { UserError } from '../model/diagnostic.js';

async function typedTwice(): Promise<string> {
  const unseen = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: unseen, terminal: true, historySize: 0 });
  const lines = terminal[Symbol.asyncIterator]();
  async function ask(prompt: string): Promise<string> {
    process.stderr.write(prompt);
    const { value, done } = await lines.next();
    process.stderr.write('\n');
    if (done) throw new UserError('No password was given, so nothing was changed.');
    return value;
  }
  try {
    const password = await ask('Password: ');
    if (password === (await ask('The same again: '))) return password;
    throw new UserError('The two passwords differ, so nothing was changed.');
  } finally {
    terminal.close();
  }
}

/** From the keyboard, or else the first line of standard input. Never from a flag, which other users could see. */
export async function readPassword(): Promise<string> {
  if (process.stdin.isTTY) return typedTwice();
  const [line] = decode('standard input', await buffer(process.stdin)).text.split('\n');
  if (!line) throw new UserError('Standard input has no password. Give it there as one line.');
  return line;
}
