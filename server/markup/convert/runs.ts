import type { Block, Run } from './model.js';

const isAlike = (a: Run & { kind: 'text' }, b: Run & { kind: 'text' }): boolean =>
  a.href === b.href && a.target === b.target && a.styles.join() === b.styles.join();

/** Joins neighbours that look alike, and drops the white space and breaks that a browser wouldn't show. */
export function tidy(runs: readonly Run[]): Run[] {
  const joined: Run[] = [];
  for (const run of runs) {
    const last = joined.at(-1);
    if (run.kind === 'text' && last?.kind === 'text' && isAlike(last, run)) last.text += run.text;
    else joined.push({ ...run });
  }
  const kept: Run[] = [];
  const trimEnd = (): void => {
    for (let last = kept.at(-1); last?.kind === 'text'; last = kept.at(-1)) {
      last.text = last.text.trimEnd();
      if (last.text) return;
      kept.pop();
    }
  };
  for (const run of joined) {
    const last = kept.at(-1);
    if (run.kind === 'break') trimEnd();
    if (run.kind !== 'text') {
      if (run.kind !== 'break' || kept.length > 0) kept.push(run);
      continue;
    }
    // RST takes several control characters for the end of a line.
    run.text = run.text.replace(/[\p{Cc}\u2028\u2029 ]+/gu, (space) => (space.includes('\n') ? '\n' : ' '));
    if (!last || last.kind === 'break' || (last.kind === 'text' && /\s$/.test(last.text)))
      run.text = run.text.trimStart();
    if (run.text) kept.push(run);
  }
  for (trimEnd(); kept.at(-1)?.kind === 'break'; trimEnd()) kept.pop();
  return kept;
}

/** The runs between the breaks. */
export function linesOf(runs: readonly Run[]): Run[][] {
  const lines: Run[][] = [[]];
  for (const run of runs) {
    if (run.kind === 'break') lines.push([]);
    else lines.at(-1)?.push(run);
  }
  return lines;
}

/** The runs of a first paragraph, which can serve as a title, and the other blocks. */
export function splitTitle(blocks: Block[]): [title: Run[], rest: Block[]] {
  const [first] = blocks;
  return first?.kind === 'paragraph' ? [first.runs, blocks.slice(1)] : [[], blocks];
}
