import { backOff, MAX_MESSAGE_BYTES, MAX_REQUEST_ATTEMPTS, type QueueMessage } from '@baler/store';
import { DIED, giveUp } from '../jobs/give-up.ts';
import { openMarkerKey, writeMarker } from '../jobs/job-index.ts';
import { type JobRecord, readJob, type StoredJob, saveJob, type Trigger } from '../jobs/job-record.ts';
import { runningState } from '../jobs/lease.ts';
import { reopenJob } from '../jobs/retry-job.ts';
import { MAX_JOB_ATTEMPTS } from '../settings/stack-config.ts';
import type { Inbound } from '../sources/inbound.ts';
import type { RunningStack } from '../stack/running-stack.ts';

export type Taking =
  | { readonly kind: 'taken'; readonly job: StoredJob }
  /** Nothing is left for this message to do. The job has ended, or is in other hands that the sweeper watches. */
  | { readonly kind: 'redundant' }
  | { readonly kind: 'dead-letter' };

/** Makes the message's job this process's to run, creating its record if need be. */
export async function takeJob(
  stack: RunningStack,
  message: QueueMessage,
  inbound: Exclude<Inbound, { kind: 'noise' }>,
): Promise<Taking> {
  const id = inbound.kind === 'resume' ? inbound.jobId : message.id;
  for (let attempt = 1; attempt <= MAX_REQUEST_ATTEMPTS; attempt += 1) {
    const found = await readJob(stack, id);
    let taking: Taking | undefined;
    if (found) taking = await takeExisting(stack, found, message, inbound.kind === 'resume');
    else if (inbound.kind === 'resume') taking = { kind: 'redundant' };
    else taking = taken(await createJob(stack, message, inbound.trigger));
    if (taking) return taking;
    await backOff(stack.clock, attempt);
  }
  throw new Error(`The record of the job ${id} kept changing.`);
}

function taken(job: StoredJob | undefined): Taking | undefined {
  return job && { kind: 'taken', job };
}

async function createJob(
  stack: RunningStack,
  { id, body: whole, sentMs }: QueueMessage,
  trigger: Trigger,
): Promise<StoredJob | undefined> {
  // Only a queue other than SQS can bring more. What is kept fits a record, and is still refused as too long.
  const body = whole.slice(0, MAX_MESSAGE_BYTES + 1);
  const job = { id, body, trigger, generation: 1, attempts: 1, created_ms: sentMs, opened_ms: sentMs };
  await writeMarker(stack, openMarkerKey(job));
  return saveJob(stack, undefined, { ...job, started_ms: stack.clock.nowMs(), state: runningState(stack) });
}

/** Undefined means that the record has changed, and must be read again. */
async function takeExisting(
  stack: RunningStack,
  job: StoredJob,
  message: QueueMessage,
  isResume: boolean,
): Promise<Taking | undefined> {
  const { state, attempts } = job.value;
  const nowMs = stack.clock.nowMs();
  if (state.kind === 'finished' || state.kind === 'ignored') {
    if (!hasRunOut(job.value)) return { kind: 'redundant' };
    if (message.receiveCount > 1 || message.sentMs <= state.finished_ms) return { kind: 'dead-letter' };
    // A new message for a job that was given up is a dead letter that someone has redriven.
    await reopenJob(stack, job);
    return undefined;
  }
  if (state.kind === 'waiting') {
    const isSweepers = state.reason === 'settle' || state.reason === 'wait_for';
    if (isSweepers && !isResume) return { kind: 'redundant' };
  } else if (state.execution || state.expires_ms > nowMs) {
    return { kind: 'redundant' };
  } else if (attempts >= MAX_JOB_ATTEMPTS) {
    await giveUp(stack, job, DIED);
    return undefined;
  }
  const last_cause = state.kind === 'running' ? DIED : job.value.last_cause;
  const next = {
    ...job.value,
    attempts: attempts + 1,
    started_ms: nowMs,
    last_cause,
    state: runningState(stack),
  };
  return taken(await saveJob(stack, job, next));
}

function hasRunOut({ state }: JobRecord): boolean {
  return (
    state.kind === 'finished' &&
    state.result.status === 'failed' &&
    state.result.error.code === 'RetriesExhausted'
  );
}
