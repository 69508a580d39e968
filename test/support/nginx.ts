import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { writeFiles } from './folders.js';
import { findProgram } from './tools.js';

export const NGINX = findProgram('openssl') && (findProgram('nginx') ?? ['/usr/sbin/nginx'].find(existsSync));

export async function freePort() {
  const holder = createServer().listen(0, '127.0.0.1');
  await once(holder, 'listening');
  const { port } = holder.address();
  await once(holder.close(), 'close');
  return port;
}

const isListening = (port) =>
  new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1', () => resolve(Boolean(socket.destroy()))).on('error', () =>
      resolve(false),
    );
  });

/** Runs a `server` block for port 443 on a port of loopback instead, with a certificate of its own, until the test ends. */
export async function startNginx(block, port) {
  const home = mkdtempSync(join(tmpdir(), 'plumbline-nginx-'));
  // Its worker runs as another user.
  chmodSync(home, 0o755);
  const certificate =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost -keyout key.pem -out fullchain.pem';
  execFileSync('openssl', certificate.split(' '), { cwd: home, stdio: 'ignore' });
  const server = block.replace('listen 443', `listen 127.0.0.1:${port}`).replaceAll('/etc/ssl/example.org', home);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${name};`);
  writeFiles(home, {
    'nginx.conf': `daemon off; pid nginx.pid; events {} http { access_log off; gzip on; ${temporary.join(' ')}\n${server} }`,
  });
  const child = spawn(NGINX, ['-p', home, '-c', 'nginx.conf', '-e', 'error.log'], { stdio: 'ignore' });
  const ended = once(child, 'exit');
  onTestFinished(async () => {
    child.kill();
    await ended;
    rmSync(home, { recursive: true });
  });
  await expect.poll(() => isListening(port), { timeout: 60_000 }).toBe(true);
}
