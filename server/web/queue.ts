/** Runs jobs one at a time. With `most` running or waiting, it takes no more and gives nothing. */
export function createQueue(most: number): <T>(job: () => Promise<T>) => Promise<T> | undefined {
  let last: Promise<unknown> = Promise.resolve();
  let count = 0;
  return (job) => {
    if (count >= most) return undefined;
    count++;
    const result = last.then(job).finally(() => count--);
    last = result.catch(() => {});
    return result;
  };
}
