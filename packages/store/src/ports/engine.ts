import { setMaxListeners } from 'node:events';
import type { Clock } from './clock.ts';
import type { ObjectStore } from './object-store.ts';

/** What any work on a bucket is handed. */
export interface StoreContext {
  readonly store: ObjectStore;
  readonly clock: Clock;
  /** Stops the work. */
  readonly signal?: AbortSignal | undefined;
}

/** What work that grows with a package is handed. `scratch/disk-scratch.ts` has the usual `openScratch`. */
export interface Engine extends StoreContext {
  readonly openScratch: () => Scratch;
}

/** Working space for one job's sorted runs. Nothing in it outlives the process. */
export interface Scratch {
  /** How many rows a sort keeps in memory before it spills them. */
  readonly runRows: number;
  /** Stores the blocks, none of which holds a line feed, and returns a way to read them any number of times. */
  spill(blocks: Iterable<string> | AsyncIterable<string>): Promise<() => AsyncIterable<string>>;
  dispose(): Promise<void>;
}

/** A context that any number of requests can share. Node warns of a leak at a signal's eleventh listener. */
export function forManyRequests<Context extends StoreContext>(
  context: Context,
  alsoStoppedBy?: AbortSignal,
): Context {
  const signal = AbortSignal.any([context.signal, alsoStoppedBy].filter((source) => source !== undefined));
  setMaxListeners(0, signal);
  return { ...context, signal };
}
