/** Prints the rows of a CSV in batches, and no faster than they are read. No cell needs quoting. */
export function createRowPrinter() {
  let batch = '';
  return {
    add(cells: string[]): void {
      batch += `${cells.join(',')}\n`;
    },
    /** It also ends if the reader has gone, as `head` does. */
    flush: (): Promise<void> =>
      new Promise((done) => {
        const text = batch;
        batch = '';
        process.stdout.write(text, () => done());
      }),
  };
}
