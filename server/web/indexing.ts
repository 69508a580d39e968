import { Turns } from '../model/turns.js';
import { prepareLibrary } from '../pages/library.js';
import { Pace } from '../project/pace.js';
import type { Workspace } from './workspace.js';

/** Indexing waits this long after a load, so that the pages that follow it come first. */
const QUIET_MS = 500;

/** Keeps the search index ready in the background, so that no reader waits for it. Returns a function that stops it. */
export function keepIndexed(workspace: Workspace, failed: (cause: unknown) => void): () => void {
  const stopped = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const turns = new Turns();

  async function index(): Promise<void> {
    const { current } = workspace;
    const pace = new Pace(() => stopped.signal.throwIfAborted());
    await prepareLibrary(current.site, (items, work) => pace.each('Indexing', items, work));
    if (current === workspace.current && !stopped.signal.aborted) await current.library().search('');
  }

  function schedule(): void {
    clearTimeout(timer);
    timer = setTimeout(() => {
      turns.take(index).catch((cause) => void (stopped.signal.aborted || failed(cause)));
    }, QUIET_MS).unref();
  }

  const unsubscribe = workspace.subscribe(schedule);
  schedule();
  return () => {
    stopped.abort();
    unsubscribe();
    clearTimeout(timer);
    workspace.index.close();
  };
}
