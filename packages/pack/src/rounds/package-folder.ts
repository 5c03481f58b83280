import { contended } from '@baler/registry';
import { asPermanent } from '@baler/store';
import { contextOf, createPacking, failedResult, type Packing, packageOf } from '../packing/packing.ts';
import type { JobResult, Progress } from '../packing/result.ts';
import type { TunedEngine } from '../packing/tuning.ts';
import type { PlannedPage, PlanState } from '../plan/plan.ts';
import type { PackagingRequest, Target } from '../request/request.ts';
import { resolveTarget } from '../request/resolve-target.ts';
import { sleepUntilReady } from '../request/wait-for.ts';
import { type Finished, finish } from './finish.ts';
import { type HashingObserver, hashFolder } from './hash-folder.ts';
import {
  hasChanged,
  MAX_COMMIT_ATTEMPTS,
  MAX_LISTINGS_OF_A_CHANGING_FOLDER,
  openRound,
  packagedResult,
  pauseAfterRound,
  type Round,
  standingRevision,
  withPlan,
} from './round.ts';

export interface PackingOptions {
  /** The same for every attempt at one job: it is how a retry finds a revision that it already made. */
  readonly jobId: string;
  /** When the job began. Give it whenever an earlier attempt may have run. */
  readonly retriedSinceMs?: number | undefined;
  /**
   * Throws if another attempt has taken the job over. It is asked after each read of the head, so a later
   * takeover moves the head, or finds this attempt's revision on it.
   */
  readonly confirmOwnership?: (() => Promise<void>) | undefined;
  readonly signal?: AbortSignal | undefined;
  /** Called once, if the request's `wait_for` key is not there yet. */
  readonly onWait?: ((key: string) => void) | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  readonly onBytesRead?: ((bytes: number) => void) | undefined;
  /** Hears of each page before it is hashed. Throwing stops the job, with the hashes made so far saved. */
  readonly onPlanned?: ((plan: PlanState) => void) | undefined;
}

/** Runs one job to its end. A permanent failure is a result; a transient one throws, and is safe to retry. */
export async function packageFolder(
  request: PackagingRequest,
  engine: TunedEngine,
  options: PackingOptions,
): Promise<JobResult> {
  let target: Target | undefined;
  let bytesRead = 0;
  const observer: HashingObserver = {
    onBytesRead: (bytes) => {
      bytesRead += bytes;
      options.onBytesRead?.(bytes);
    },
    onProgress: (progress) => options.onProgress?.(progress),
  };
  try {
    await sleepUntilReady({ ...engine, signal: options.signal }, request, options.onWait);
    target = await resolveTarget(request, engine.store);
    const packing = createPacking(engine, { id: options.jobId, request, target, signal: options.signal });
    const attempt: Attempt = (round) =>
      withPlan(packing, engine, round, async ({ prepared, pages, scratch }) => {
        const hashed = await hashFolder(packing, announced(pages, options), scratch, observer);
        return finish(packing, {
          ...prepared,
          base: round.base,
          committed: round.committed,
          hashed,
          scratch,
        });
      });
    return packagedResult(packing, await untilCommitted(packing, options, attempt), bytesRead);
  } catch (error) {
    const failure = asPermanent(error);
    if (!failure) throw error;
    return failedResult(failure, { ...contextOf(request, target), bytes_read: bytesRead });
  }
}

async function* announced(
  pages: AsyncIterable<PlannedPage>,
  { onPlanned }: PackingOptions,
): AsyncGenerator<PlannedPage> {
  for await (const page of pages) {
    onPlanned?.(page.state);
    yield page;
  }
}

type Attempt = (round: Round) => Promise<Finished | 'conflict'>;

async function untilCommitted(
  packing: Packing,
  { retriedSinceMs, confirmOwnership }: PackingOptions,
  attempt: Attempt,
): Promise<Finished> {
  const startedMs = packing.clock.nowMs();
  let listings = 1;
  for (let number = 1; number <= MAX_COMMIT_ATTEMPTS; number += 1) {
    const round = await openRound(packing, retriedSinceMs ?? (number > 1 ? startedMs : undefined));
    await confirmOwnership?.();
    if (round.committed !== undefined) return resumeCommitted(packing, round.committed, attempt(round));
    try {
      const outcome = await attempt(round);
      if (outcome !== 'conflict') return outcome;
    } catch (error) {
      if (!hasChanged(error) || listings === MAX_LISTINGS_OF_A_CHANGING_FOLDER) throw error;
      listings += 1;
    }
    await pauseAfterRound(packing, number);
  }
  throw contended(packageOf(packing));
}

/**
 * The job's revision stands, whatever has happened to the folder since. It runs once more all the same,
 * to recover its warnings.
 */
async function resumeCommitted(
  packing: Packing,
  topHash: string,
  rerun: Promise<Finished | 'conflict'>,
): Promise<Finished> {
  const outcome = await rerun.catch((error: unknown) => {
    if (asPermanent(error) || hasChanged(error)) return 'conflict' as const;
    throw error;
  });
  return outcome === 'conflict' ? standingRevision(packing, topHash) : outcome;
}
