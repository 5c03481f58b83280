import {
  createPacking,
  type JobResult,
  type PackagingRequest,
  type Packing,
  type Progress,
  packageInRounds,
  resolveTarget,
  resultOfFailure,
  type SizeLimits,
  timeToWaitMs,
} from '@baler/pack';
import type { HandOver } from '../fan-out/execution.ts';
import { runInProcess } from '../fan-out/in-process.ts';
import { checkBreaker } from '../jobs/breaker.ts';
import type { Lease } from '../jobs/lease.ts';
import type { Opening } from '../sources/inbound.ts';
import type { RunningStack } from '../stack/running-stack.ts';
import { type Admission, admitJob } from './admit.ts';

/** Even with nothing to read, a longer manifest needs the disk and the fresh 15 minutes of a finishing step. */
export const MAX_INLINE_ENTRIES = 250_000;
/** Entries do not bound a listing's length: it also pages through old versions and excluded files. */
export const MAX_INLINE_LISTING_MS = 180_000;

export type AttemptEnd =
  | { readonly kind: 'result'; readonly result: JobResult }
  | HandOver
  | { readonly kind: 'wait'; readonly reason: 'wait_for'; readonly dueMs: number }
  | Exclude<Admission, { kind: 'admitted' }>;

/** Takes a running job as far as it can go now. A transient failure throws. */
export async function runAttempt(
  stack: RunningStack,
  lease: Lease,
  received: Opening | undefined,
): Promise<AttemptEnd> {
  const { engine, clock } = stack;
  const { signal } = lease;
  let request: PackagingRequest | undefined;
  try {
    const admission = await admitJob(stack, lease, received);
    if (admission.kind !== 'admitted') return admission;
    ({ request } = admission);

    // Which folder an ambiguous spelling means depends on where files have arrived, so each attempt asks.
    const target = await resolveTarget(request, engine.store);
    const job = target.name === lease.record.name ? lease.record : await lease.update({ name: target.name });
    const waitMs = await timeToWaitMs({ ...engine, signal }, request, target, job.opened_ms);
    if (waitMs !== undefined) return { kind: 'wait', reason: 'wait_for', dueMs: clock.nowMs() + waitMs };
    await checkBreaker(stack, job, target);

    const { registry, name } = target;
    stack.log('info', 'job started', { job_id: job.id, attempt: job.attempts, registry, name });
    return await packageOrHandOver(
      stack,
      lease,
      createPacking(engine, { jobId: job.id, request, target, signal }),
    );
  } catch (error) {
    return { kind: 'result', result: resultOfFailure(error, { request }) };
  }
}

/** Packages the folder here, unless its plan shows that it is large. */
async function packageOrHandOver(stack: RunningStack, lease: Lease, packing: Packing): Promise<AttemptEnd> {
  const { attempts, generation, created_ms: createdMs } = lease.record;
  const retriedSinceMs = attempts > 1 || generation > 1 ? createdMs : undefined;
  const onProgress = (progress: Progress): void => lease.report(progress);
  const confirmOwnership = (): Promise<void> => lease.confirm();
  const limits: SizeLimits = {
    bytesToRead: stack.config.fan_out.inline_bytes,
    filesToRead: stack.config.fan_out.inline_files,
    entries: MAX_INLINE_ENTRIES,
    listUntilMs: stack.clock.nowMs() + MAX_INLINE_LISTING_MS,
  };
  const outcome = await packageInRounds(packing, { retriedSinceMs, confirmOwnership, onProgress }, limits);
  if (outcome.status !== 'too-large') return { kind: 'result', result: outcome };

  const { jobId, request, target, signal } = packing;
  if (stack.stateMachine) return { kind: 'hand-over', target, bytesRead: outcome.bytes_read };
  const result = await runInProcess(
    { stack, jobId, createdMs, request, confirmOwnership, signal },
    target,
    onProgress,
  );
  return { kind: 'result', result: { ...result, bytes_read: outcome.bytes_read + result.bytes_read } };
}
