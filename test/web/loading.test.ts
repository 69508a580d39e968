import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { document } from '../pages/projects.js';
import { folder, REPOSITORY } from '../support/folders.js';

const HEAVY = ['@fastify/rate-limit', '@fastify/swagger', 'ajv', 'better-sqlite3'];

it('gives the first page of a project with no accounts without the libraries for accounts and schemas', () => {
  const script = `import { startServer } from './dist/web/server.js';
    import { createRequire } from 'node:module';
    const server = await startServer({ paths: [process.argv[1]], port: 0, cache: false });
    for (const address of ['', 'api/v1/openapi.json']) {
      const { status } = await fetch(server.url + address);
      console.log(status, Object.keys(createRequire(import.meta.url).cache).join());
    }
    await server.close();`;
  const args = ['--input-type=module', '-e', script, folder({ 'a.sdoc': document('A') })];
  const lines = execFileSync(process.execPath, args, { cwd: REPOSITORY }).toString().trim().split('\n');
  const loaded = (line) => HEAVY.filter((name) => line.replaceAll('\\', '/').includes(`node_modules/${name}/`));
  expect(lines.map((line) => [line.slice(0, 3), ...loaded(line)])).toEqual([['200'], ['200', '@fastify/swagger']]);
});
