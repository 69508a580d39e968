// Input far past each limit, under a cap on memory and on time. Each must be refused in so many words.
import { rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';
import { write } from './generate.mjs';
import { MAIN, runNode } from './measure.mjs';

const HEAP_MB = 256;
const TIMEOUT_MS = 20_000;
const HEAD = '[DOCUMENT]\nTITLE: A\n';

function zipOf(add) {
  const archive = new ZipFile();
  add(archive);
  archive.end();
  return buffer(archive.outputStream);
}

/** Each writes its input, and gives the command and what that has to say. */
const CASES = {
  'A document of 4 GB': (folder) => {
    write(folder, 'a.sdoc', HEAD);
    truncateSync(join(folder, 'a.sdoc'), 2 ** 32);
    return [['check', folder], 'is larger than'];
  },
  'Sections 100,000 deep': (folder) => {
    write(folder, 'a.sdoc', HEAD + '\n[[SECTION]]\nTITLE: A\n'.repeat(100_000));
    return [['check', folder], 'nest more than'];
  },
  'Includes 2,000 deep': (folder) => {
    for (let depth = 0; depth <= 2000; depth++)
      write(folder, `${depth}.sdoc`, HEAD + (depth < 2000 ? `\n[DOCUMENT_FROM_FILE]\nFILE: ${depth + 1}.sdoc\n` : ''));
    return [['check', folder], 'nest more than'];
  },
  'Fragments that each include the next twice, 60 deep': (folder) => {
    const twice = (depth) => `\n[FRAGMENT_FROM_FILE]\nFILE: ${depth}.ssec\n`.repeat(2);
    write(folder, 'a.sdoc', HEAD + twice(0));
    for (let depth = 0; depth <= 60; depth++)
      write(folder, `${depth}.ssec`, `[FRAGMENT]\n${depth < 60 ? twice(depth + 1) : ''}`);
    return [['check', folder], 'already included'];
  },
  'Lists 5,000 deep in a text': (folder) => {
    write(folder, 'a.sdoc', `${HEAD}\n[TEXT]\nSTATEMENT: >>>\n${'- '.repeat(5000)}a\n<<<\n`);
    return [['check', folder, '--strict'], 'deep'];
  },
  'A query 50,000 brackets deep': (folder) => {
    write(folder, 'a.sdoc', HEAD);
    return [['query', `${'('.repeat(50_000)}node.is_text${')'.repeat(50_000)}`, folder], 'deep'];
  },
  'XML 100,000 deep': (folder) => {
    write(folder, 'a.reqif', `<REQ-IF>${'<a>'.repeat(100_000)}`);
    return [['convert', join(folder, 'a.reqif'), folder], 'nest more than'];
  },
  'An archive that unpacks to 640 MB': async (folder) => {
    const zeros = Buffer.alloc(2 ** 26);
    write(
      folder,
      'a.reqifz',
      await zipOf((archive) => {
        for (let part = 0; part < 10; part++) archive.addBuffer(zeros, `${part}.reqif`);
      }),
    );
    return [['convert', join(folder, 'a.reqifz'), folder], 'unpacks to more than'];
  },
  'An archive of 60,000 files': async (folder) => {
    write(
      folder,
      'a.reqifz',
      await zipOf((archive) => {
        for (let part = 0; part < 60_000; part++) archive.addEmptyDirectory(`${part}`);
      }),
    );
    return [['convert', join(folder, 'a.reqifz'), folder], 'holds more than'];
  },
};

export async function benchLimits(scratch, report) {
  for (const [name, prepare] of Object.entries(CASES)) {
    const folder = join(scratch, 'limit');
    const [args, expected] = await prepare(folder);
    const command = [`--max-old-space-size=${HEAP_MB}`, MAIN, ...args];
    const { seconds, stdout, stderr } = runNode(command, { statuses: [1, 2], timeout: TIMEOUT_MS });
    if (!(stdout + stderr).includes(expected)) throw new Error(`${name}: ${(stdout + stderr).slice(0, 1000)}`);
    report(name, seconds, 's', 2);
    rmSync(folder, { recursive: true });
  }
}
