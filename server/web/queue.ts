import { Turns } from '../model/turns.js';

/** Runs jobs one at a time. With `most` running or waiting, it takes no more and gives nothing. */
export function createQueue(most: number): <T>(job: () => Promise<T>) => Promise<T> | undefined {
  const turns = new Turns();
  let count = 0;
  return (job) => {
    if (count >= most) return undefined;
    count++;
    return turns.take(job).finally(() => count--);
  };
}
