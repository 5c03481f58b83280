import { DEFAULT_FAN_OUT } from '@baler/service';
import { LEAST_CONCURRENCY } from './queues.ts';

/** A new account may be held to this much memory, and to 10 Lambdas at once. */
export const LEAST_MEMORY_MIB = 512;

const USUAL = { memoryMiB: 2048, maxConcurrentJobs: 8, hashers: DEFAULT_FAN_OUT.concurrency };
/** With the sweeper, two watchers and two indexers, that makes 10. */
const SMALL = { memoryMiB: LEAST_MEMORY_MIB, maxConcurrentJobs: LEAST_CONCURRENCY, hashers: 3 };

export function capacityDefaults(smallAccount: boolean): typeof USUAL {
  return smallAccount ? SMALL : USUAL;
}

/** While one large job runs. Its coordinator and its hashers take turns. */
export function concurrentLambdas(
  settings: { maxConcurrentJobs: number; fanOut: { concurrency: number }; searchIndex: boolean },
  isWatching: boolean,
): number {
  const sweeper = 1;
  const batchers = [settings.searchIndex, isWatching].filter(Boolean).length * LEAST_CONCURRENCY;
  return settings.maxConcurrentJobs + settings.fanOut.concurrency + sweeper + batchers;
}
