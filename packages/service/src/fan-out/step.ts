import {
  contextOf,
  createPacking,
  type FailedResult,
  type Finished,
  failedResult,
  hasChanged,
  type JobResult,
  MAX_COMMIT_ATTEMPTS,
  MAX_LISTINGS_OF_A_CHANGING_FOLDER,
  type PackagingRequest,
  type Packing,
  packagedResult,
  packageOf,
  standingRevision,
  type Target,
} from '@baler/pack';
import { contended } from '@baler/registry';
import { asPermanent, messageOf, PackagingError } from '@baler/store';
import type { RunningStack } from '../stack/running-stack.ts';
import { firstState, type StepState } from './step-state.ts';
import type { WorkArea } from './work-area.ts';

/** A shard saves its hashes when it ends in any case, and every checkpoint is a file for the next listing to read. */
const SHARD_CHECKPOINT_INTERVAL_MS = 30_000;

/** What every step is handed, in a Lambda of its own or in the process that took the message. */
export interface StepContext {
  readonly stack: RunningStack;
  readonly jobId: string;
  readonly createdMs: number;
  readonly request: PackagingRequest;
  readonly work: WorkArea;
  /** Throws if the job has passed into other hands. See `JobOptions`. */
  readonly confirmOwnership: () => Promise<void>;
  readonly signal: AbortSignal | undefined;
}

/** A result's `bytes_read` is left at zero, for whoever closes the job to fill in from the tally. */
export type StepOutcome = StepState | { readonly next: 'end'; readonly result: JobResult };

export function packingOf({ stack, jobId, request, signal }: StepContext, target: Target): Packing {
  const tuning = {
    ...stack.engine.tuning,
    shardMaxBytes: stack.config.fan_out.shard_bytes,
    shardMaxFiles: stack.config.fan_out.shard_files,
    checkpointIntervalMs: SHARD_CHECKPOINT_INTERVAL_MS,
  };
  return createPacking({ ...stack.engine, tuning }, { id: jobId, request, target, signal });
}

/** A permanent failure becomes the job's result. A transient one throws, and the step is safe to repeat. */
export async function orFailure(
  request: PackagingRequest,
  target: Target | undefined,
  step: () => Promise<StepOutcome>,
): Promise<StepOutcome> {
  try {
    return await step();
  } catch (error) {
    const failure = asPermanent(error);
    if (!failure) throw error;
    return { next: 'end', result: failedResult(failure, contextOf(request, target)) };
  }
}

export function packaged(packing: Packing, finished: Finished): StepOutcome {
  return { next: 'end', result: packagedResult(packing, finished, 0) };
}

/** Runs part of a round, and decides what follows a conflict or a changed object, by the rules of an inline job. */
export async function withinRound(
  packing: Packing,
  state: StepState,
  committed: string | undefined,
  part: () => Promise<StepOutcome | 'conflict'>,
): Promise<StepOutcome> {
  let { changes } = state;
  try {
    const outcome = await part();
    if (outcome !== 'conflict') return outcome;
  } catch (error) {
    if (!hasChanged(error) && !(committed !== undefined && asPermanent(error))) throw error;
    changes += 1;
    if (committed === undefined && changes === MAX_LISTINGS_OF_A_CHANGING_FOLDER)
      throw unfinished(
        packing.id,
        `The folder changed during each of ${changes} listings. ${messageOf(error)}`,
      );
  }
  if (committed !== undefined) return packaged(packing, await standingRevision(packing, committed));
  if (state.round === MAX_COMMIT_ATTEMPTS)
    throw unfinished(packing.id, contended(packageOf(packing)).message);
  return { ...firstState(packing.id, state.token), round: state.round + 1, changes };
}

function unfinished(jobId: string, cause: string): PackagingError {
  return new PackagingError(
    'RetriesExhausted',
    `This large job was not finished, and the hashes that it made are kept. Once the cause is fixed, run "baler retry ${jobId}". The cause: ${cause}`,
  );
}

export function unfinishedResult(jobId: string, cause: string): FailedResult {
  return failedResult(unfinished(jobId, cause));
}
