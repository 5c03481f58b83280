import { randomUUID } from 'node:crypto';
import { asFinal, backOff } from '@baler/store';
import { failedResult } from '../packing/packing.ts';
import type { JobResult, Progress } from '../packing/result.ts';
import type { TunedEngine } from '../packing/tuning.ts';
import type { PackagingRequest } from '../request/request.ts';
import { type PackingOptions, packageFolder } from './package-folder.ts';

const MAX_ATTEMPTS = 3;

/**
 * Runs a job that no queue will bring back. It is retried under one id, so that a fault after the commit
 * still ends as `created`. A store that could not even be listed is reported at once.
 */
export async function packageNow(
  request: PackagingRequest,
  engine: TunedEngine,
  options: Pick<PackingOptions, 'signal' | 'onWait' | 'onProgress'>,
): Promise<JobResult> {
  const jobId = randomUUID();
  const startedMs = engine.clock.nowMs();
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
      const retriedSinceMs = attempt > 1 ? startedMs : undefined;
      const result = await packageFolder(request, engine, {
        ...options,
        jobId,
        retriedSinceMs,
        onBytesRead,
        onProgress,
      });
      return { ...result, bytes_read };
    } catch (error) {
      options.signal?.throwIfAborted();
      const failure = asFinal(error);
      if (!failure) throw error;
      if (!hasListed || attempt === MAX_ATTEMPTS)
        return { ...failedResult(failure, { request }), bytes_read };
    }
    await backOff(engine.clock, attempt, options.signal);
  }
}
