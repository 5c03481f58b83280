import { once } from 'node:events';

/** Runs work one piece at a time for each key, in the order in which it came. */
export class Turns {
  readonly #lastEnds = new Map<string, Promise<unknown>>();

  /** If `signal` aborts before its turn, `work` is not run. */
  take<Result>(key: string, signal: AbortSignal, work: () => Promise<Result>): Promise<Result> {
    const earlier = this.#lastEnds.get(key);
    const result = (async (): Promise<Result> => {
      if (earlier && !signal.aborted) await Promise.race([earlier, once(signal, 'abort')]);
      signal.throwIfAborted();
      return work();
    })();
    const end = Promise.allSettled([earlier, result]).then(() => {
      if (this.#lastEnds.get(key) === end) this.#lastEnds.delete(key);
    });
    this.#lastEnds.set(key, end);
    return result;
  }
}
