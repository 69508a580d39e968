import type { AddressInfo } from 'node:net';
import { UserError } from '../model/diagnostic.js';
import { createLoader } from '../project/index.js';
import type { OpenOptions } from '../project/types.js';
import { buildApp } from './app.js';
import { followFiles } from './follow-files.js';
import { openWorkspace, type Workspace } from './workspace.js';

export interface ServerOptions extends OpenOptions {
  host?: string | undefined;
  port?: number | undefined;
  readOnly?: boolean | undefined;
  /** Further names that the server goes by. */
  allowHosts?: string[] | undefined;
}

export interface Server {
  /** Its address, with a slash at the end. */
  url: string;
  workspace: Workspace;
  /** Resolves once changes to the files are being noticed. */
  watching: Promise<void>;
  close(): Promise<void>;
}

function refusal(cause: unknown, host: string, port: number): unknown {
  const unknownHost = `${host} is not an address of this machine. Choose another with --host.`;
  const message = new Map([
    ['EADDRINUSE', `Port ${port} is in use on ${host}. Stop what uses it, or choose another with --port.`],
    ['EACCES', `You may not listen on port ${port}. Choose one above 1023 with --port.`],
    ['ERR_SOCKET_BAD_PORT', `${port} is not a port. Choose one from 0 to 65535 with --port.`],
    ['EADDRNOTAVAIL', unknownHost],
    ['ENOTFOUND', unknownHost],
    ['EAI_AGAIN', unknownHost],
  ]).get((cause as NodeJS.ErrnoException).code ?? '');
  return message ? new UserError(message) : cause;
}

export async function startServer({
  host: wantedHost,
  port: wantedPort,
  readOnly,
  allowHosts,
  ...open
}: ServerOptions): Promise<Server> {
  const loader = createLoader(open);
  const workspace = await openWorkspace(loader, { readOnly }).catch((cause) => {
    loader.close();
    throw cause;
  });
  const { config } = workspace.current.project;
  const [host, port] = [wantedHost ?? config.host, wantedPort ?? config.port];
  const app = await buildApp({ workspace, host, allowHosts });
  try {
    await app.listen({ host, port });
  } catch (cause) {
    loader.close();
    throw refusal(cause, host, port);
  }
  const following = followFiles(workspace);
  const shown = host === '0.0.0.0' || host === '::' ? 'localhost' : host.includes(':') ? `[${host}]` : host;
  return {
    url: `http://${shown}:${(app.server.address() as AddressInfo).port}/`,
    workspace,
    watching: following.ready,
    async close() {
      await Promise.all([app.close(), following.stop()]);
      loader.close();
    },
  };
}
