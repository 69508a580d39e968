import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Gives the run one scratch folder for its projects and caches, so that tests leave nothing behind. */
export default function setup() {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'plumbline-test-')));
  process.env.PLUMBLINE_TEST_SCRATCH = scratch;
  process.env.PLUMBLINE_CACHE_DIR = join(scratch, 'cache');
  process.env.PLUMBLINE_DATA_DIR = join(scratch, 'data');
  delete process.env.PLUMBLINE_ACCOUNTS;
  return () => rmSync(scratch, { recursive: true, force: true });
}
