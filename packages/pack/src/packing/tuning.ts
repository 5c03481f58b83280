import { MAX_ENTRIES } from '@baler/registry';
import type { Engine } from '@baler/store';

/** Sizes that trade memory against speed. No value here can change a top hash. */
export interface Tuning {
  /** Object reads in flight for one job. */
  readonly readConcurrency: number;
  /** Shards being hashed at once, so that one's tail overlaps the next one's start. */
  readonly shardConcurrency: number;
  readonly shardMaxFiles: number;
  /** Bytes to read in one shard. A larger file is split on chunk boundaries. */
  readonly shardMaxBytes: number;
  /** How much finished hashing a killed job can lose. */
  readonly checkpointIntervalMs: number;
  /** A folder with more files is refused. */
  readonly maxEntries: number;
}

export const DEFAULT_TUNING: Tuning = {
  readConcurrency: 128,
  shardConcurrency: 4,
  shardMaxFiles: 1000,
  shardMaxBytes: 1024 ** 3,
  checkpointIntervalMs: 2000,
  maxEntries: MAX_ENTRIES,
};

export interface TunedEngine extends Engine {
  readonly tuning?: Partial<Tuning> | undefined;
}
