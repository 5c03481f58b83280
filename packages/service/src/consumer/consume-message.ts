import { type Disposition, ignoreStoreError, messageOf, type QueueMessage } from '@baler/store';
import { handOver } from '../fan-out/execution.ts';
import { type ClosingParts, finishedWith, reportEnd } from '../jobs/close-job.ts';
import { keptCause, retriesExhausted } from '../jobs/give-up.ts';
import { Lease, LeaseLost } from '../jobs/lease.ts';
import { MESSAGE_GRACE_MS } from '../jobs/retry-job.ts';
import { MAX_JOB_ATTEMPTS } from '../settings/stack-config.ts';
import { type Opening, readInbound } from '../sources/inbound.ts';
import type { RunningStack } from '../stack/running-stack.ts';
import { waitMarkerKey } from '../state/job-index.ts';
import { type AttemptEnd, runAttempt } from './run-attempt.ts';
import { takeJob } from './take-job.ts';

const FIRST_RETRY_SECONDS = 5;
const MAX_RETRY_SECONDS = 120;

const DONE: Disposition = { kind: 'done' };
/** SQS moves a message to the dead-letter queue only when it has been received often enough. */
const TOWARDS_DEAD_LETTERS: Disposition = { kind: 'retry', delaySeconds: 0 };

/** Never throws, so that one message cannot harm its neighbours in a batch. */
export async function consumeMessage(
  message: QueueMessage,
  stack: RunningStack,
  signal?: AbortSignal,
): Promise<Disposition> {
  const inbound = readInbound(message.body);
  if (inbound.kind === 'noise') {
    stack.log('info', 'message dropped', { message_id: message.id, reason: inbound.reason });
    return DONE;
  }
  try {
    const taking = await takeJob(stack, message, inbound);
    const received = inbound.kind === 'resume' ? undefined : inbound;
    if (taking.kind === 'taken')
      return await runLeased(stack, new Lease(stack, taking.job, signal), received);
    return taking.kind === 'redundant' ? DONE : TOWARDS_DEAD_LETTERS;
  } catch (error) {
    if (error instanceof LeaseLost) return DONE;
    const job_id = inbound.kind === 'resume' ? inbound.jobId : message.id;
    stack.log('error', 'could not keep the job record', { job_id, cause: messageOf(error) });
    return { kind: 'retry', delaySeconds: backOffSeconds(message.receiveCount) };
  }
}

async function runLeased(
  stack: RunningStack,
  lease: Lease,
  received: Opening | undefined,
): Promise<Disposition> {
  let end: AttemptEnd;
  try {
    end = await runAttempt(stack, lease, received);
  } catch (error) {
    await lease.end();
    const cause = lease.signal.aborted ? lease.signal.reason : error;
    if (cause instanceof LeaseLost) throw cause;
    return retryLater(stack, lease, keptCause(messageOf(cause)));
  }
  await lease.end();

  const job = lease.record;
  if (end.kind === 'wait') {
    await stack.state.write(waitMarkerKey(job, end.dueMs)).catch(ignoreStoreError);
    // Looking whether it is time yet is not an attempt.
    await lease.update({
      attempts: job.attempts - 1,
      state: { kind: 'waiting', reason: end.reason, due_ms: end.dueMs },
    });
    stack.log('info', 'job is waiting', { job_id: job.id, waiting_for: end.reason });
  } else if (end.kind === 'hand-over') {
    await handOver(stack, lease, end);
  } else if (end.kind === 'ignored') {
    const { name, ...ignored } = end;
    await reportEnd(
      stack,
      await lease.update({ name, state: { ...ignored, finished_ms: stack.clock.nowMs() } }),
    );
  } else {
    await reportEnd(stack, await lease.update(finishedWith(stack.clock, job, end.result)));
  }
  return DONE;
}

async function retryLater(stack: ClosingParts, lease: Lease, cause: string): Promise<Disposition> {
  const job = lease.record;
  if (job.attempts >= MAX_JOB_ATTEMPTS) {
    await reportEnd(stack, await lease.update(finishedWith(stack.clock, job, retriesExhausted(job, cause))));
    return TOWARDS_DEAD_LETTERS;
  }
  const delaySeconds = backOffSeconds(job.attempts);
  const due_ms = stack.clock.nowMs() + delaySeconds * 1000 + MESSAGE_GRACE_MS;
  await lease.update({ last_cause: cause, state: { kind: 'waiting', reason: 'retry', due_ms } });
  stack.count('JobRetries', 1);
  stack.log('warn', 'job will be retried', {
    job_id: job.id,
    attempt: job.attempts,
    cause,
    delay_seconds: delaySeconds,
  });
  return { kind: 'retry', delaySeconds };
}

function backOffSeconds(attempt: number): number {
  return Math.min(MAX_RETRY_SECONDS, FIRST_RETRY_SECONDS * 2 ** (attempt - 1));
}
