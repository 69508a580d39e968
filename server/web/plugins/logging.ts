import { type FastifyBaseLogger, type FastifyInstance, type FastifyRequest, LogController } from 'fastify';
import type { Hosting } from '../hosting.js';

// Lines are made of named values and never of whole requests or errors: a query can hold a provider's code, a header
// a session or a token, and a library's error the reply that it came from.

const pathOf = ({ originalUrl }: FastifyRequest): string => originalUrl.replace(/[?#].*/s, '');

const serializers = {
  req: (request: FastifyRequest) => ({ method: request.method, path: pathOf(request) }),
  err: ({ name, message, stack = '' }: Error) => ({ type: name, message, stack }),
};

/** For one person at a terminal, who wants to hear only of faults. */
function plainLogger(): FastifyBaseLogger {
  const silent = (): void => {};
  function print(first: unknown, message?: unknown): void {
    const { err } = first as { err?: Error };
    const lines = [typeof first === 'string' ? first : message, err?.stack];
    process.stderr.write(`${lines.filter(Boolean).join('\n')}\n`);
  }
  const quiet = { silent, trace: silent, debug: silent, info: silent };
  const logger = { ...quiet, level: 'warn', warn: print, error: print, fatal: print, child: () => logger };
  return logger;
}

export const loggerOptions = ({ logLevel }: Hosting) => ({
  logController: new LogController({ disableRequestLogging: true, requestIdLogLabel: 'request' }),
  ...(logLevel
    ? {
        logger: {
          level: logLevel,
          stream: process.stderr,
          base: null,
          serializers,
          formatters: { level: (level: string) => ({ level }) },
          timestamp: () => `,"time":"${new Date().toISOString()}"`,
        },
      }
    : { loggerInstance: plainLogger() }),
});

/** Who is behind a line of the log. */
export const actorOf = ({ caller, ip }: FastifyRequest) => ({
  user: caller?.account.login,
  token: caller?.token,
  address: ip,
});

/** A line for each request, and one for each change to the project. */
export function logging(app: FastifyInstance): void {
  if (app.hosting.logLevel !== 'info') return;
  app.addHook('onResponse', async (request, { statusCode: status, elapsedTime }) => {
    if (status === 200 && request.routeOptions.url === '/healthz') return;
    request.log.info(
      { ...serializers.req(request), status, ms: Math.round(elapsedTime), ...actorOf(request) },
      'request',
    );
  });
  app.changes.onSaved(async ({ request, label, files }) => {
    request.log.info({ label, files: files.map(({ path }) => path), ...actorOf(request) }, 'saved');
  });
}
