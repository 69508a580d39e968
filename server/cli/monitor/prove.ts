import { describeProof, proofJson, sentence } from '../../monitors/proofs.js';
import { oneLine, print, printError, printJson, UsageError } from '../output.js';
import { openModel } from './model.js';

/** A longer trace is given as runs of equal ticks. */
const MOST_ROWS = 1_000_000;

export async function run(path: string, flags: { format: 'text' | 'json'; product?: boolean }): Promise<number> {
  const proof = openModel(path, flags).prove?.();
  if (!proof) throw new UsageError('Only an enforcer can be proved.');
  const { trace } = proof;
  if (flags.format === 'json') {
    printJson(proofJson(proof));
  } else if (!trace || trace.rows.reduce((sum, { ticks }) => sum + ticks, 0) > MOST_ROWS) {
    print(describeProof(proof).map(oneLine).join('\n'));
  } else {
    printError(sentence(proof));
    process.stdout.write(
      `${trace.columns}\n${trace.rows.map(({ ticks, cells }) => `${cells}\n`.repeat(ticks)).join('')}`,
    );
  }
  return proof.status === 'proved' ? 0 : 1;
}
