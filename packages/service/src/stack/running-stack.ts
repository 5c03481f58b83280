import type { TunedEngine } from '@baler/pack';
import type { Clock, EventSink, JobQueue, Log, ObjectStore, StateMachine } from '@baler/store';
import type { JobRecord } from '../jobs/job-record.ts';
import type { StackConfig } from '../settings/stack-config.ts';
import { restrictBuckets } from './restricted-store.ts';

export type Metric =
  | 'JobsCreated'
  | 'JobsUnchanged'
  | 'JobsFailed'
  | 'JobsIgnored'
  | 'JobRetries'
  | 'BytesRead'
  | 'BreakerTrips';

/** One deployment, as the consumer, the sweeper, the commands and the console all see it. */
export interface RunningStack {
  readonly config: StackConfig;
  /** Reaches the stack's buckets only. Everything that a request names goes through it. */
  readonly engine: TunedEngine;
  /** For the state bucket, which no request may name. */
  readonly store: ObjectStore;
  readonly stateBucket: string;
  readonly clock: Clock;
  readonly queue: JobQueue;
  readonly events: EventSink;
  /** Without one, the steps of a large job run in the process that took its message. */
  readonly stateMachine?: StateMachine | undefined;
  readonly log: Log;
  readonly count: (metric: Metric, amount: number) => void;
  /** Hears of each job that this process ends. */
  readonly onJobEnd?: ((job: JobRecord) => void) | undefined;
}

/** Takes an engine whose store is unrestricted. */
export function createStack(parts: Omit<RunningStack, 'store' | 'clock'>): RunningStack {
  const { engine, config, stateBucket } = parts;
  const store = restrictBuckets(engine.store, config.buckets, stateBucket);
  return { ...parts, engine: { ...engine, store }, store: engine.store, clock: engine.clock };
}
