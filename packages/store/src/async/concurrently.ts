import { setMaxListeners } from 'node:events';

/**
 * Runs `work` on each item, `limit` at a time. The first failure aborts the rest and is thrown only once
 * they have all stopped, so a caller's clean-up never races work that is still running.
 */
export async function forEachConcurrently<Item>(
  items: Iterable<Item> | AsyncIterable<Item>,
  limit: number,
  work: (item: Item, signal: AbortSignal) => Promise<void>,
  outer?: AbortSignal,
): Promise<void> {
  outer?.throwIfAborted();
  const iterator = Symbol.asyncIterator in items ? items[Symbol.asyncIterator]() : items[Symbol.iterator]();
  const controller = new AbortController();
  const { signal } = controller;
  setMaxListeners(0, signal);
  const passOnAbort = (): void => controller.abort(outer?.reason);
  outer?.addEventListener('abort', passOnAbort);

  const workers: Promise<void>[] = [];
  async function drain(): Promise<void> {
    try {
      while (!signal.aborted) {
        const next = await iterator.next();
        if (next.done || signal.aborted) return;
        if (workers.length < limit) workers.push(drain());
        await work(next.value, signal);
      }
    } catch (error) {
      controller.abort(error);
    }
  }
  workers.push(drain());
  for (const worker of workers) await worker;

  outer?.removeEventListener('abort', passOnAbort);
  if (!signal.aborted) return;
  await iterator.return?.();
  throw signal.reason;
}

/**
 * Awaits two things that are under way. Neither is left running, and if both fail the first one's error is
 * thrown, just as if they had run in turn.
 */
export async function together<First, Second>(
  first: Promise<First>,
  second: Promise<Second>,
): Promise<[First, Second]> {
  await Promise.allSettled([first, second]);
  return [await first, await second];
}
