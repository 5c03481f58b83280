import { randomUUID } from 'node:crypto';
import { type CheckProgress, type CopyRequest, copyPackage } from '@baler/registry';
import { asFinal, asPermanent, backOff, type DataEngine } from '@baler/store';
import { editPackage } from '../edit/edit-package.ts';
import { failedResult, packagedResult, type Revising, resultOfFailure } from '../packing/packing.ts';
import type { FailedResult, JobResult, PreviewResult, Progress } from '../packing/result.ts';
import type { TunedEngine } from '../packing/tuning.ts';
import { type PushOptions, pushDirectory } from '../push/push-directory.ts';
import type { EditRequest } from '../request/edit-request.ts';
import type { PackagingRequest } from '../request/request.ts';
import { likelyTarget } from '../request/resolve-target.ts';
import { type PackingOptions, packageFolder } from '../rounds/package-folder.ts';

const MAX_ATTEMPTS = 3;

export type NowOptions = Pick<PackingOptions, 'signal' | 'onWait' | 'onProgress'>;

export type PushResult = (JobResult | PreviewResult) & {
  /** Bytes uploaded. In a dry run, those of the files that S3 lacks or holds in another size. */
  readonly bytes_written: number;
};

export type CopyResult = JobResult & {
  /** Bytes that S3 copied. */
  readonly bytes_copied: number;
};

interface Work<Result> {
  readonly request: Revising['request'];
  /** The registry first. */
  readonly buckets: readonly string[];
  attempt(options: PackingOptions): Promise<Result>;
}

export function packageNow(
  request: PackagingRequest,
  engine: TunedEngine,
  options: NowOptions,
): Promise<JobResult> {
  const { registry, folder } = likelyTarget(request);
  return runNow(engine, options, {
    request,
    buckets: [registry, folder.bucket],
    attempt: (all) => packageFolder(request, engine, all),
  });
}

export function editNow(request: EditRequest, engine: TunedEngine, options: NowOptions): Promise<JobResult> {
  return runNow(engine, options, {
    request,
    buckets: [request.registry],
    attempt: (all) => editPackage(request, engine, all),
  });
}

export async function pushNow(
  directory: string,
  request: PackagingRequest,
  engine: TunedEngine & DataEngine,
  options: NowOptions & Pick<PushOptions, 'isDryRun'>,
): Promise<PushResult> {
  const { registry, folder } = likelyTarget(request);
  let bytes_written = 0;
  const onBytesWritten = (bytes: number): void => {
    bytes_written += bytes;
  };
  const result = await runNow(engine, options, {
    request,
    buckets: [registry, folder.bucket],
    attempt: (all) => pushDirectory(directory, request, engine, { ...all, onBytesWritten }),
  });
  return { ...result, bytes_written };
}

export async function copyNow(
  request: CopyRequest,
  engine: DataEngine,
  options: NowOptions,
): Promise<CopyResult> {
  const known = { request: { warnings: [] }, target: { ...request, warnings: [] } };
  let bytes_copied = 0;
  const attempt = async ({ signal, onProgress, onBytesRead, ...job }: PackingOptions): Promise<JobResult> => {
    const report = (progress: CheckProgress): void =>
      onProgress?.({ ...progress, phase: 'copying', listed: true });
    const copied = await copyPackage({ ...engine, signal }, request, { ...job, onProgress: report });
    bytes_copied += copied.bytesCopied;
    onBytesRead?.(copied.bytesRead);
    return packagedResult(known, copied.status, copied);
  };
  const result = await runNow(engine, options, {
    ...known,
    buckets: [request.registry],
    attempt: (all) => attempt(all).catch((error: unknown) => resultOfFailure(error, known)),
  });
  return { ...result, bytes_copied };
}

/**
 * Runs a job that no queue will bring back. It is retried under one id, so that a fault after the commit
 * still ends as `created`. A store that could not even be listed is reported at once.
 */
async function runNow<Result>(
  engine: TunedEngine,
  options: NowOptions,
  work: Work<Result>,
): Promise<Result | FailedResult> {
  const jobId = randomUUID();
  const startedMs = engine.clock.nowMs();
  let rankMs: number | undefined;
  let bytes_read = 0;
  let hasListed = false;
  const onBytesRead = (bytes: number): void => {
    bytes_read += bytes;
  };
  const onProgress = (progress: Progress): void => {
    hasListed = true;
    options.onProgress?.(progress);
  };
  for (let attempt = 1; ; attempt += 1) {
    try {
      rankMs ??= await rankOf(engine, work.buckets, options.signal);
      const retriedSinceMs = attempt > 1 ? startedMs : undefined;
      const result = await work.attempt({
        ...options,
        jobId,
        rankMs,
        retriedSinceMs,
        onBytesRead,
        onProgress,
      });
      return { ...result, bytes_read };
    } catch (error) {
      options.signal?.throwIfAborted();
      const failure = asFinal(error);
      if (!failure) throw error;
      if (!hasListed || attempt === MAX_ATTEMPTS) return { ...failedResult(failure, work), bytes_read };
    }
    await backOff(engine.clock, attempt, options.signal);
  }
}

/** Asking connects to a bucket, which the job would have to do anyway, so all are asked side by side. */
async function rankOf(
  { store }: TunedEngine,
  buckets: readonly string[],
  signal: AbortSignal | undefined,
): Promise<number> {
  const asking = buckets.map((bucket) => store.nowMs(bucket, { signal }));
  // The job itself reports a bucket that is missing, and says more. It then commits nothing, so any rank will do.
  const [rankMs = 0] = await Promise.all(
    asking.map((time) => time.catch((error: unknown) => (asPermanent(error) ? 0 : Promise.reject(error)))),
  );
  return rankMs;
}
