import { Refusal } from './refusal.ts';

export const MAX_LONG_TASKS = 6;

/** Work that reads a whole folder or manifest, and so holds memory and scratch space. */
export class LongTasks {
  readonly #running = new Set<Promise<unknown>>();

  async run<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.#running.size >= MAX_LONG_TASKS) {
      const message = `${MAX_LONG_TASKS} searches, checks or downloads are running. Try again when one has ended.`;
      throw new Refusal(429, 'LimitExceeded', message);
    }
    const task = work();
    this.#running.add(task);
    try {
      return await task;
    } finally {
      this.#running.delete(task);
    }
  }

  /** Resolves once each has freed its scratch space. */
  async ended(): Promise<void> {
    await Promise.allSettled(this.#running);
  }
}
