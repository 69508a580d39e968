// Graphs of extreme shapes, each at two sizes, to show that time and output grow in step with the size.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { SHAPES, shapedProject } from './generate.mjs';
import { megabytesIn, run } from './measure.mjs';

const SIZE = 10_000;
const MOST_GROWTH = 2.5;

export function benchShapes(scratch, report) {
  for (const shape of Object.keys(SHAPES)) {
    const [half, full] = [SIZE / 2, SIZE].map((size) => {
      const [folder, output] = [join(scratch, 'shape'), join(scratch, 'output')];
      shapedProject(folder, shape, size);
      const { seconds } = run(['export', folder, '--formats=html,json', '--no-cache', '--output-dir', output]);
      const megabytes = megabytesIn(output);
      rmSync(output, { recursive: true });
      return { seconds, megabytes };
    });
    report(`${shape}: HTML and JSON`, full.seconds, 's');
    report('  output', full.megabytes, 'MB');
    report('  time, against half the size', full.seconds / half.seconds, 'times', MOST_GROWTH);
    report('  output, against half the size', full.megabytes / half.megabytes, 'times', MOST_GROWTH);
  }
}
