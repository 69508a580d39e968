// Installs the last commit as a user would, from a tarball and from a git URL, and uses each on a folder elsewhere.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const CHECKOUT = join(import.meta.dirname, '..');
const SHIPPED = /^package\/(?:package\.json$|README\.md$|LICENSE$|(?:dist|views|static|grammars)\/)/;
const CONSUMER = `import { type GraphNode, openProject } from 'plumbline';
const project = await openProject({ paths: ['pump'] });
const nodes: GraphNode[] = project.graph.nodes;
// @ts-expect-error: a UID is no number
const wrong: number = nodes[0].uid;
console.log(nodes.map(({ uid }) => uid).join());
`;

const scratch = mkdtempSync(join(tmpdir(), 'plumbline-install-'));
// Under `npm run`, these would point the inner npm at the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(?:config_(?:local_|global_)?prefix|package_|lifecycle_)/.test(name),
  ),
);
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

async function serve(cwd, command) {
  const server = spawn(command, ['server', 'pump', '--port', '0'], { cwd, env, stdio: ['ignore', 'pipe', 'ignore'] });
  const closed = once(server, 'close');
  try {
    const [url] = /http:\S+/.exec((await Promise.race([once(server.stdout, 'data'), closed]))[0]);
    const pages = {
      'pump/docs/system.html': 'Sign of life',
      '_static/editing.js': 'plumbline',
      '_parts/search?q=operator': 'SYS-1',
      'api/v1/nodes/SW-1': 'Start-up message',
      '_downloads/reqif-sdoc': 'REQ-IF',
    };
    for (const [path, text] of Object.entries(pages))
      assert.ok((await (await fetch(url + path)).text()).includes(text), path);
  } finally {
    server.kill();
    await closed;
  }
}

function useLibrary(work, prefix) {
  mkdirSync(join(work, 'node_modules'));
  symlinkSync(join(prefix, 'lib/node_modules/plumbline'), join(work, 'node_modules/plumbline'));
  writeFileSync(join(work, 'use.mts'), CONSUMER);
  const types = ['--types', 'node', '--typeRoots', join(CHECKOUT, 'node_modules/@types')];
  run(work, join(CHECKOUT, 'node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', ...types, 'use.mts');
  assert.equal(run(work, process.execPath, 'use.mjs').trim(), 'SW-1,SYS-1');
}

async function tryOut(name, ...source) {
  console.log(`Installing from ${name}`);
  const [prefix, work, cache] = ['prefix', 'work', 'cache'].map((folder) => mkdtempSync(join(scratch, `${folder}-`)));
  env.PLUMBLINE_CACHE_DIR = cache;
  run(work, 'npm', 'install', '--global', '--prefix', prefix, '--no-audit', '--no-fund', '--loglevel=error', ...source);
  const command = join(prefix, 'bin/plumbline');
  run(work, command, 'new', 'pump');
  assert.deepEqual(JSON.parse(run(work, command, 'check', 'pump', '--strict', '--format', 'json')).diagnostics, []);
  assert.ok(
    readdirSync(cache).some((file) => file.endsWith('.sqlite')),
    'SQLite was built, and holds the cache',
  );
  run(work, command, 'drift', 'pump', '--accept-all');
  run(work, command, 'drift', 'pump');
  run(work, command, 'export', 'pump', '--formats=html,json,excel');
  assert.match(readFileSync(join(work, 'output/html/_source_files/src/main.c.html'), 'utf8'), /SW-1/);
  assert.ok(existsSync(join(work, 'output/html/_static/answers.js')));
  await serve(work, command);
  useLibrary(work, prefix);
}

try {
  const clone = join(scratch, 'plumbline');
  run(scratch, 'git', 'clone', '--quiet', CHECKOUT, clone);
  run(clone, 'npm', 'pack', '--silent', '--pack-destination', scratch);
  const tarball = join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith('.tgz')),
  );
  const strays = run(scratch, 'tar', '-tf', tarball)
    .trim()
    .split('\n')
    .filter((path) => !SHIPPED.test(path));
  assert.deepEqual(strays, []);
  await tryOut('the tarball', tarball);
  await tryOut('a git URL', '--install-links', `git+${pathToFileURL(clone)}`);
  console.log('Both installations work.');
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
