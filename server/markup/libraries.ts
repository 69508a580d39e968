import { createRequire } from 'node:module';
import { createContext, Script } from 'node:vm';
import { once } from '../model/once.js';

export const require = createRequire(import.meta.url);

const watchdog = once(() => ({ scope: createContext({}), script: new Script('work()') }));

/** Runs a library on input that could keep it busy for ever, and throws once the time is up. */
export function within<T>(milliseconds: number, work: () => T): T {
  const { scope, script } = watchdog();
  scope.work = work;
  try {
    return script.runInContext(scope, { timeout: Math.ceil(milliseconds) });
  } finally {
    scope.work = undefined;
  }
}
