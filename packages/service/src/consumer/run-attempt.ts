import {
  createPacking,
  type EditRequest,
  editPackage,
  type JobResult,
  likelyTarget,
  type PackagingRequest,
  type Packing,
  packageInRounds,
  type RoundOptions,
  resolveTarget,
  resultOfFailure,
  type SizeLimits,
  timeToWaitMs,
} from '@baler/pack';
import type { HandOver } from '../fan-out/execution.ts';
import { runInProcess } from '../fan-out/in-process.ts';
import { checkBreaker } from '../jobs/breaker.ts';
import type { Lease } from '../jobs/lease.ts';
import { asksToFanOut, type Opening } from '../sources/inbound.ts';
import type { RunningStack } from '../stack/running-stack.ts';
import { rankOf } from '../state/job-record.ts';
import { type Admission, admitJob } from './admit.ts';

/** Even with nothing to read, a longer manifest needs the disk and the fresh 15 minutes of a finishing step. */
export const MAX_INLINE_ENTRIES = 250_000;
/** Entries do not bound a listing's length: it also pages through old versions and excluded files. */
export const MAX_INLINE_LISTING_MS = 180_000;

export type AttemptEnd =
  | { readonly kind: 'result'; readonly result: JobResult }
  | HandOver
  | { readonly kind: 'wait'; readonly reason: 'wait_for'; readonly dueMs: number }
  | Exclude<Admission, { kind: 'admitted' | 'edit' }>;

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
    if (admission.kind === 'edit')
      return { kind: 'result', result: await runEdit(stack, lease, admission.edit) };
    if (admission.kind !== 'admitted') return admission;
    ({ request } = admission);

    // Which folder an ambiguous spelling means depends on where files have arrived, so each attempt asks.
    const target = await resolveTarget(request, engine.store);
    const job = target.name === lease.record.name ? lease.record : await lease.update({ name: target.name });
    const waitMs = await timeToWaitMs({ ...engine, signal }, request, target, job.opened_ms);
    if (waitMs !== undefined) return { kind: 'wait', reason: 'wait_for', dueMs: clock.nowMs() + waitMs };
    await checkBreaker(stack, job, target);
    // The sweeper cannot read a crate, so it stops a watch's loop under the name that the folder would have without it.
    if (request.contents === 'listed') await checkBreaker(stack, job, likelyTarget(request));

    const { registry, name } = target;
    stack.log('info', 'job started', { job_id: job.id, attempt: job.attempts, registry, name });
    const packing = createPacking(engine, { jobId: job.id, rankMs: rankOf(job), request, target, signal });
    const files = JSON.stringify([registry, name, target.folder, request.include, request.exclude]);
    return await stack.turns.take(files, signal, () => packageOrHandOver(stack, lease, packing));
  } catch (error) {
    return { kind: 'result', result: resultOfFailure(error, { request }) };
  }
}

function roundOptionsOf(lease: Lease) {
  const { attempts, generation, created_ms } = lease.record;
  return {
    retriedSinceMs: attempts > 1 || generation > 1 ? created_ms : undefined,
    onProgress: (progress) => lease.report(progress),
    confirmOwnership: () => lease.confirm(),
  } satisfies RoundOptions;
}

/** An edit always runs here. On Lambda, what it adds must therefore be hashed within one invocation. */
async function runEdit(stack: RunningStack, lease: Lease, edit: EditRequest): Promise<JobResult> {
  const { engine, config } = stack;
  const { record: job, signal } = lease;
  await checkBreaker(stack, job, edit);
  stack.log('info', 'job started', {
    job_id: job.id,
    attempt: job.attempts,
    registry: edit.registry,
    name: edit.name,
  });
  return editPackage(edit, engine, {
    ...roundOptionsOf(lease),
    jobId: job.id,
    rankMs: rankOf(job),
    signal,
    checkBucket: (bucket) => engine.store.checkBucket(bucket),
    maxBytesToRead: stack.stateMachine && config.fan_out.inline_bytes,
  });
}

/** Packages the folder here, unless its plan shows that it is large. */
async function packageOrHandOver(stack: RunningStack, lease: Lease, packing: Packing): Promise<AttemptEnd> {
  const options = roundOptionsOf(lease);
  const limits: SizeLimits = {
    bytesToRead: stack.config.fan_out.inline_bytes,
    // Even a folder with nothing left to read is past a limit of -1.
    filesToRead: asksToFanOut(lease.record.body) ? -1 : stack.config.fan_out.inline_files,
    entries: MAX_INLINE_ENTRIES,
    listUntilMs: stack.clock.nowMs() + MAX_INLINE_LISTING_MS,
  };
  const outcome = await packageInRounds(packing, options, limits);
  if (outcome.status !== 'too-large') return { kind: 'result', result: outcome };

  const { jobId, rankMs, request, target, signal } = packing;
  const { confirmOwnership, onProgress } = options;
  if (stack.stateMachine) return { kind: 'hand-over', target, bytesRead: outcome.bytes_read };
  const result = await runInProcess(
    { stack, jobId, rankMs, createdMs: lease.record.created_ms, request, confirmOwnership, signal },
    target,
    onProgress,
  );
  return { kind: 'result', result: { ...result, bytes_read: outcome.bytes_read + result.bytes_read } };
}
