export interface Timed {
  deadline: number;
  /** Its place in the heap, or -1. */
  slot: number;
}

/** A heap that gives the earliest deadline. Each item is in it once at most, so it grows no larger than they are many. */
export class Deadlines<T extends Timed> {
  readonly #heap: T[] = [];

  get first(): T | undefined {
    return this.#heap[0];
  }

  set(item: T, deadline: number): void {
    item.deadline = deadline;
    this.#settle(item, item.slot < 0 ? this.#heap.push(item) - 1 : item.slot);
  }

  delete(item: T): void {
    if (item.slot < 0) return;
    const last = this.#heap.pop() as T;
    if (last !== item) this.#settle(last, item.slot);
    item.slot = -1;
  }

  clear(): void {
    for (const item of this.#heap.splice(0)) item.slot = -1;
  }

  #settle(item: T, from: number): void {
    const heap = this.#heap;
    const deadlineAt = (slot: number) => heap[slot]?.deadline ?? Number.POSITIVE_INFINITY;
    let slot = from;
    for (;;) {
      const parent = (slot - 1) >> 1;
      const child = 2 * slot + (deadlineAt(2 * slot + 2) < deadlineAt(2 * slot + 1) ? 2 : 1);
      const next =
        slot > 0 && deadlineAt(parent) > item.deadline ? parent : deadlineAt(child) < item.deadline ? child : -1;
      if (next < 0) break;
      const moved = heap[next] as T;
      heap[slot] = moved;
      moved.slot = slot;
      slot = next;
    }
    heap[slot] = item;
    item.slot = slot;
  }
}
