import {
  type DataEngine,
  type DataStore,
  diskScratch,
  type Engine,
  retryingDataStore,
  retryingStore,
  systemClock,
} from '@baler/store';
import type { S3StoreOptions } from './connections.ts';
import { createDataStore } from './data-store.ts';
import { createS3Store } from './s3-store.ts';

/** The engine on real storage, time and disk. With no options, S3 is found by the usual AWS settings. */
export function createAwsEngine(options?: S3StoreOptions): Engine {
  return {
    store: retryingStore(createS3Store(options), systemClock),
    clock: systemClock,
    openScratch: diskScratch,
  };
}

/** The engine of a command that uploads, copies, holds or erases. */
export function withDataStore<Base extends Engine>(engine: Base): Base & DataEngine {
  sharedData ??= retryingDataStore(createDataStore(), systemClock);
  return { ...engine, data: sharedData };
}

let sharedData: DataStore | undefined;
let shared: Engine | undefined;

/** The library's engine. Made on first use and kept, so that calls share connections and importing has no effect. */
export function sharedAwsEngine(): Engine {
  shared ??= createAwsEngine();
  return shared;
}
