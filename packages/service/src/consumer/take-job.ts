import { MAX_MESSAGE_BYTES, type QueueMessage } from '@baler/store';
import type { ClosingParts } from '../jobs/close-job.ts';
import { DIED, giveUp } from '../jobs/give-up.ts';
import { runningState } from '../jobs/lease.ts';
import { reopenJob } from '../jobs/retry-job.ts';
import { clearWorkOfDeadRuns } from '../jobs/work-area.ts';
import { MAX_JOB_ATTEMPTS } from '../settings/stack-config.ts';
import type { Inbound } from '../sources/inbound.ts';
import type { Trigger } from '../sources/trigger.ts';
import { openMarkerKey } from '../state/job-index.ts';
import { type JobRecord, readJob, retryJobConflicts, type StoredJob, saveJob } from '../state/job-record.ts';
import type { StateBucket } from '../state/state-bucket.ts';

export type Taking =
  | { readonly kind: 'taken'; readonly job: StoredJob }
  /** Nothing is left for this message to do. The job has ended, or is in other hands that the sweeper watches. */
  | { readonly kind: 'redundant' }
  | { readonly kind: 'dead-letter' };

/** Makes the message's job this process's to run, creating its record if need be. */
export function takeJob(
  stack: ClosingParts,
  message: QueueMessage,
  inbound: Exclude<Inbound, { kind: 'noise' }>,
): Promise<Taking> {
  const id = inbound.kind === 'resume' ? inbound.jobId : message.id;
  return retryJobConflicts(stack.state, id, async () => {
    const found = await readJob(stack.state, id);
    if (found) return takeExisting(stack, found, message, inbound.kind === 'resume');
    if (inbound.kind === 'resume') return { kind: 'redundant' };
    return taken(await createJob(stack.state, message, inbound.trigger));
  });
}

function taken(job: StoredJob | undefined): Taking | 'conflict' {
  return job ? { kind: 'taken', job } : 'conflict';
}

async function createJob(
  state: StateBucket,
  { id, body: whole, sentMs }: QueueMessage,
  trigger: Trigger,
): Promise<StoredJob | undefined> {
  // Only a queue other than SQS can bring more. What is kept fits a record, and is still refused as too long.
  const body = whole.slice(0, MAX_MESSAGE_BYTES + 1);
  const job = { id, body, trigger, generation: 1, attempts: 1, created_ms: sentMs, opened_ms: sentMs };
  await state.write(openMarkerKey(job));
  return saveJob(state, undefined, {
    ...job,
    started_ms: state.clock.nowMs(),
    state: runningState(state.clock),
  });
}

/** `conflict` means that the record has changed, and must be read again. */
async function takeExisting(
  stack: ClosingParts,
  job: StoredJob,
  message: QueueMessage,
  isResume: boolean,
): Promise<Taking | 'conflict'> {
  const { state, attempts } = job.value;
  const nowMs = stack.clock.nowMs();
  if (state.kind === 'finished' || state.kind === 'ignored') {
    if (!hasRunOut(job.value)) return { kind: 'redundant' };
    if (message.receiveCount > 1 || message.sentMs <= state.finished_ms) return { kind: 'dead-letter' };
    // A new message for a job that was given up is a dead letter that someone has redriven.
    await reopenJob(stack.state, job);
    return 'conflict';
  }
  if (state.kind === 'waiting') {
    const isSweepers = state.reason === 'settle' || state.reason === 'wait_for';
    if (isSweepers && !isResume) return { kind: 'redundant' };
  } else if (state.execution || state.expires_ms > nowMs) {
    return { kind: 'redundant' };
  } else if (attempts >= MAX_JOB_ATTEMPTS) {
    await giveUp(stack, job, DIED);
    return 'conflict';
  }
  const last_cause = state.kind === 'running' ? DIED : job.value.last_cause;
  const next = {
    ...job.value,
    attempts: attempts + 1,
    started_ms: nowMs,
    last_cause,
    state: runningState(stack.clock),
  };
  const saved = await saveJob(stack.state, job, next);
  if (saved && last_cause === DIED) await clearWorkOfDeadRuns(stack, saved);
  return taken(saved);
}

function hasRunOut({ state }: JobRecord): boolean {
  return (
    state.kind === 'finished' &&
    state.result.status === 'failed' &&
    state.result.error.code === 'RetriesExhausted'
  );
}
