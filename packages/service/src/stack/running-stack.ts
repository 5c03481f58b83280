import type { TunedEngine } from '@baler/pack';
import { type Clock, type EventSink, type JobQueue, type Log, type StateMachine, Turns } from '@baler/store';
import type { StackConfig } from '../settings/stack-config.ts';
import type { JobRecord } from '../state/job-record.ts';
import { StateBucket } from '../state/state-bucket.ts';
import { type RestrictedStore, restrictBuckets } from './restricted-store.ts';

export type Metric =
  | 'JobsCreated'
  | 'JobsUnchanged'
  | 'JobsFailed'
  | 'JobsIgnored'
  | 'JobRetries'
  | 'BytesRead'
  | 'BreakerTrips';

/** Everything that a request names goes through this engine. */
export interface StackEngine extends TunedEngine {
  readonly store: RestrictedStore;
}

/** One deployment, as the consumer, the sweeper, the commands and the console all see it. */
export interface RunningStack {
  readonly config: StackConfig;
  readonly engine: StackEngine;
  readonly state: StateBucket;
  readonly clock: Clock;
  readonly queue: JobQueue;
  readonly events: EventSink;
  /** Without one, the steps of a large job run in the process that took its message. */
  readonly stateMachine?: StateMachine | undefined;
  /** Of this process's jobs. Those that make one package of the same files take turns, so that each file is read once. */
  readonly turns: Turns;
  readonly log: Log;
  readonly count: (metric: Metric, amount: number) => void;
  /** Hears of each job that this process ends. */
  readonly onJobEnd?: ((job: JobRecord) => void) | undefined;
}

/** The parts of a stack that a function needs. */
export type StackParts<Part extends keyof RunningStack> = Pick<RunningStack, Part>;

interface Wiring extends Omit<RunningStack, 'engine' | 'state' | 'clock' | 'turns'> {
  /** Reaches every bucket. The stack keeps it only behind its restricted store and its state bucket. */
  readonly engine: TunedEngine;
  readonly stateBucket: string;
}

export function createStack({ engine, stateBucket, ...parts }: Wiring): RunningStack {
  const store = restrictBuckets(engine.store, parts.config.buckets, stateBucket);
  return {
    ...parts,
    engine: { ...engine, store },
    state: new StateBucket(stateBucket, engine),
    clock: engine.clock,
    turns: new Turns(),
  };
}
