import { PackagingError, quote } from '@baler/store';
import { resumeMessage } from '../sources/inbound.ts';
import type { StackParts } from '../stack/running-stack.ts';
import { finishedMarkerKey, openMarkerKey } from '../state/job-index.ts';
import { type JobRecord, readJob, type StoredJob, saveJob, statusOf } from '../state/job-record.ts';
import type { StateBucket } from '../state/state-bucket.ts';

/** How long a message that is on its way may take before the sweeper sends another. */
export const MESSAGE_GRACE_MS = 5 * 60_000;

export function noSuchJob(id: string): PackagingError {
  return new PackagingError(
    'NoSuchJob',
    `There is no job ${quote(id)}. Its message may still be in the queue, or its record may have expired. "baler jobs" lists the others.`,
  );
}

/** Runs a failed or ignored job again, under its own id and today's settings. */
export async function retryJob(stack: StackParts<'state' | 'queue'>, id: string): Promise<JobRecord> {
  const job = await readJob(stack.state, id);
  if (!job) throw noSuchJob(id);
  const status = statusOf(job.value);
  if (status !== 'failed' && status !== 'ignored') {
    const remedy =
      job.value.state.kind === 'finished'
        ? 'To package its folder again, send a new request.'
        : 'Wait for it to end.';
    throw new PackagingError(
      'InvalidRequest',
      `Only a failed or ignored job can be retried, and ${quote(id)} is ${status}. ${remedy}`,
    );
  }
  const reopened = await reopenJob(stack.state, job, await stack.state.serverTimeMs());
  if (!reopened)
    throw new PackagingError(
      'InvalidRequest',
      `Someone else has just retried ${quote(id)}. Wait for it to end.`,
    );
  await stack.queue.send(resumeMessage(id));
  return reopened.value;
}

/** Undefined if the record has changed. Without `retriedMs`, the job keeps its rank. */
export async function reopenJob(
  bucket: StateBucket,
  job: StoredJob,
  retriedMs = job.value.retried_ms,
): Promise<StoredJob | undefined> {
  const { id, body, trigger, created_ms, generation } = job.value;
  const nowMs = bucket.clock.nowMs();
  const state = { kind: 'waiting', reason: 'queue', due_ms: nowMs + MESSAGE_GRACE_MS } as const;
  const next = {
    id,
    body,
    trigger,
    created_ms,
    retried_ms: retriedMs,
    generation: generation + 1,
    opened_ms: nowMs,
    attempts: 0,
    state,
  };
  await bucket.write(openMarkerKey(next));
  const reopened = await saveJob(bucket, job, next);
  if (reopened) await bucket.delete([finishedMarkerKey(job.value)]);
  return reopened;
}
