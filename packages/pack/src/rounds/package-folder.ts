import { createPacking, type Packing, resultOfFailure, type Uploaded } from '../packing/packing.ts';
import type { JobResult, Progress } from '../packing/result.ts';
import type { TunedEngine } from '../packing/tuning.ts';
import type { PackagingRequest } from '../request/request.ts';
import { targetWhenReady } from '../request/wait-for.ts';
import { FIRST_ROUND, pauseBeforeRound, underRoundRules } from './after-round.ts';
import { finish } from './finish.ts';
import { type HashingObserver, hashFolder } from './hash-folder.ts';
import { openRound, type SizeLimits, withPlan } from './round.ts';

export interface RoundOptions {
  /** When the job began. Give it whenever an earlier attempt may have run. */
  readonly retriedSinceMs?: number | undefined;
  /**
   * Throws if another attempt has taken the job over. It is asked after each round's read of the head, so a later
   * takeover moves the head, or finds this attempt's revision on it.
   */
  readonly confirmOwnership?: (() => Promise<void>) | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  readonly onBytesRead?: ((bytes: number) => void) | undefined;
}

export interface PackingOptions extends RoundOptions {
  /** The same for every attempt at one job: it is how a retry finds a revision that it already made. */
  readonly jobId: string;
  /** See `Revising`. It too is the same for every attempt. */
  readonly rankMs: number;
  readonly signal?: AbortSignal | undefined;
  readonly uploaded?: Uploaded | undefined;
  /** Called once, if the request's `wait_for` key is not there yet. */
  readonly onWait?: ((key: string) => void) | undefined;
}

/** The folder is past the caller's limits. The hashes that were made until that showed are saved. */
export interface TooLarge {
  readonly status: 'too-large';
  readonly bytes_read: number;
}

/** Runs a request to its end. A permanent failure is a result; a transient one throws, and is safe to retry. */
export async function packageFolder(
  request: PackagingRequest,
  engine: TunedEngine,
  options: PackingOptions,
): Promise<JobResult> {
  const { jobId, rankMs, signal, uploaded } = options;
  try {
    const target = await targetWhenReady({ ...engine, signal }, request, options.onWait);
    return await packageInRounds(
      createPacking(engine, { jobId, rankMs, request, target, signal, uploaded }),
      options,
    );
  } catch (error) {
    return resultOfFailure(error, { request });
  }
}

/** Lists, hashes and commits in this process, round after round, until there is a result. */
export function packageInRounds(packing: Packing, options: RoundOptions): Promise<JobResult>;
export function packageInRounds(
  packing: Packing,
  options: RoundOptions,
  limits: SizeLimits,
): Promise<JobResult | TooLarge>;
export async function packageInRounds(
  packing: Packing,
  options: RoundOptions,
  limits?: SizeLimits,
): Promise<JobResult | TooLarge> {
  const startedMs = packing.clock.nowMs();
  let bytes_read = 0;
  const observer: HashingObserver = {
    onBytesRead(bytes) {
      bytes_read += bytes;
      options.onBytesRead?.(bytes);
    },
    onProgress: (progress) => options.onProgress?.(progress),
  };
  try {
    for (let count = FIRST_ROUND; ; ) {
      await pauseBeforeRound(packing, count);
      const round = await openRound(
        packing,
        options.retriedSinceMs ?? (count.round > 1 ? startedMs : undefined),
      );
      await options.confirmOwnership?.();
      const outcome = await underRoundRules(packing, count, round.committed, () =>
        withPlan(packing, { ...round, limits }, async ({ prepared, pages, scratch }) => {
          const hashed = await hashFolder(packing, pages, scratch, observer);
          if (!hashed) return { kind: 'too-large' } as const;
          return finish(packing, { ...prepared, ...round, hashed, scratch });
        }),
      );
      if (outcome.kind === 'packaged') return { ...outcome.result, bytes_read };
      if (outcome.kind === 'too-large') return { status: 'too-large', bytes_read };
      if (outcome.kind === 'exhausted') throw outcome.error;
      count = outcome.count;
    }
  } catch (error) {
    return { ...resultOfFailure(error, packing), bytes_read };
  }
}
