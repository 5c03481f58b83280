import { type Clock, ignoreStoreError, messageOf, PackagingError, quote } from '@baler/store';
import { resumeMessage } from '../sources/inbound.ts';
import type { StackParts } from '../stack/running-stack.ts';
import { finishedMarkerKey, openMarkerKey, waitMarkerKey } from '../state/job-index.ts';
import {
  type JobRecord,
  type JobState,
  readJob,
  type StoredJob,
  saveJob,
  statusOf,
} from '../state/job-record.ts';
import type { StateBucket } from '../state/state-bucket.ts';

/** How long a message that is on its way may take before the sweeper sends another. */
export const MESSAGE_GRACE_MS = 5 * 60_000;

export function noSuchJob(id: string): PackagingError {
  return new PackagingError(
    'NoSuchJob',
    `There is no job ${quote(id)}. Its message may still be in the queue, or its record may have expired. "baler jobs" lists the others.`,
  );
}

/** Runs a failed or ignored job again, under its own id and today's settings, or a waiting one now. */
export async function retryJob(stack: StackParts<'state' | 'queue'>, id: string): Promise<JobRecord> {
  const job = await readJob(stack.state, id);
  if (!job) throw noSuchJob(id);
  const queued = await markQueued(stack.state, job);
  if (!queued)
    throw new PackagingError('InvalidRequest', `${quote(id)} has just been taken up. Wait for it to end.`);
  try {
    await stack.queue.send(resumeMessage(id));
    return queued.value;
  } catch (error) {
    // The record already says that the job is to run, so to report a failure would be untrue.
    const last_cause = `It could not be queued at once, so the sweeper will queue it in about ${MESSAGE_GRACE_MS / 60_000} minutes. ${messageOf(error)}`;
    const explained = { ...queued.value, last_cause };
    await saveJob(stack.state, queued, explained).catch(ignoreStoreError);
    return explained;
  }
}

async function markQueued(bucket: StateBucket, job: StoredJob): Promise<StoredJob | undefined> {
  const { id, created_ms, not_before_ms, state } = job.value;
  const status = statusOf(job.value);
  if (status === 'failed' || status === 'ignored') return reopenJob(bucket, job, await bucket.serverTimeMs());
  if (state.kind === 'waiting') {
    await bucket.delete([waitMarkerKey(job.value, state.due_ms)]);
    // Its arrival is in the past by every worker's clock.
    const settled = not_before_ms === undefined ? undefined : created_ms;
    return saveJob(bucket, job, { ...job.value, not_before_ms: settled, state: queuedState(bucket.clock) });
  }
  const remedy =
    status === 'running' ? 'Wait for it to end.' : 'To package its folder again, send a new request.';
  throw new PackagingError(
    'InvalidRequest',
    `Only a failed or ignored job can be retried, or a waiting one run now, and ${quote(id)} is ${status}. ${remedy}`,
  );
}

/** A message for the job is on its way. */
export function queuedState(clock: Clock): JobState {
  return { kind: 'waiting', reason: 'queue', due_ms: clock.nowMs() + MESSAGE_GRACE_MS };
}

/** Undefined if the record has changed. Without `retriedMs`, the job keeps its rank. */
export async function reopenJob(
  bucket: StateBucket,
  job: StoredJob,
  retriedMs = job.value.retried_ms,
): Promise<StoredJob | undefined> {
  const { id, body, trigger, created_ms, generation } = job.value;
  const next = {
    id,
    body,
    trigger,
    created_ms,
    retried_ms: retriedMs,
    generation: generation + 1,
    opened_ms: bucket.clock.nowMs(),
    attempts: 0,
    state: queuedState(bucket.clock),
  };
  await bucket.write(openMarkerKey(next));
  const reopened = await saveJob(bucket, job, next);
  if (reopened) await bucket.delete([finishedMarkerKey(job.value)]);
  return reopened;
}
