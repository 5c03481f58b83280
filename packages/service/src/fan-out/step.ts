import {
  createPacking,
  type JobResult,
  type Packaged,
  type PackagingRequest,
  type Packing,
  type Target,
  underRoundRules,
} from '@baler/pack';
import { PackagingError } from '@baler/store';
import type { WorkArea } from '../jobs/work-area.ts';
import type { StackParts } from '../stack/running-stack.ts';
import { firstState, type StepState } from './step-state.ts';

/** A shard saves its hashes when it ends in any case, and every checkpoint is a file for the next listing to read. */
const SHARD_CHECKPOINT_INTERVAL_MS = 30_000;

/** What every step is handed, in a Lambda of its own or in the process that took the message. */
export interface StepContext {
  readonly stack: StackParts<'config' | 'engine'>;
  readonly jobId: string;
  readonly createdMs: number;
  readonly rankMs: number;
  readonly request: PackagingRequest;
  readonly work: WorkArea;
  /** Throws if the job has passed into other hands. See `RoundOptions`. */
  readonly confirmOwnership: () => Promise<void>;
  readonly signal: AbortSignal | undefined;
}

/** A result's `bytes_read` is left at zero, for whoever closes the job to fill in from the tally. */
export type StepOutcome = StepState | { readonly next: 'end'; readonly result: JobResult };

export function packingOf({ stack, jobId, rankMs, request, signal }: StepContext, target: Target): Packing {
  const tuning = {
    ...stack.engine.tuning,
    shardMaxBytes: stack.config.fan_out.shard_bytes,
    shardMaxFiles: stack.config.fan_out.shard_files,
    checkpointIntervalMs: SHARD_CHECKPOINT_INTERVAL_MS,
  };
  return createPacking({ ...stack.engine, tuning }, { jobId, rankMs, request, target, signal });
}

/** Runs a step, or a part of one, and turns how it ends into the state that follows. */
export async function stepOfRound(
  packing: Packing,
  state: StepState,
  committed: string | undefined,
  work: () => Promise<Packaged | { readonly kind: 'listed'; readonly state: StepState } | 'conflict'>,
): Promise<StepOutcome> {
  const outcome = await underRoundRules(packing, state, committed, work);
  switch (outcome.kind) {
    case 'listed':
      return outcome.state;
    case 'again':
      return { ...firstState(packing.jobId, state.token), ...outcome.count };
    case 'packaged':
      return { next: 'end', result: outcome.result };
    case 'exhausted':
      throw unfinished(packing.jobId, outcome.error.message);
  }
}

export function unfinished(jobId: string, cause: string): PackagingError {
  return new PackagingError(
    'RetriesExhausted',
    `This large job was not finished, and the hashes that it made are kept. Once the cause is fixed, run "baler retry ${jobId}". The cause: ${cause}`,
  );
}
