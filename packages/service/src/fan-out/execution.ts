import { isDeepStrictEqual } from 'node:util';
import { failedResult, type JobResult, type Target } from '@baler/pack';
import { messageOf, randomToken, type StateMachine } from '@baler/store';
import { type ClosingParts, finishedWith, reportEnd } from '../jobs/close-job.ts';
import type { Lease } from '../jobs/lease.ts';
import { WorkArea } from '../jobs/work-area.ts';
import type { StackParts } from '../stack/running-stack.ts';
import {
  type Execution,
  type JobRecord,
  readJob,
  retryJobConflicts,
  type StoredJob,
  saveJob,
} from '../state/job-record.ts';
import { saveTarget } from './round-plan.ts';
import { findFailure } from './shard-faults.ts';
import { unfinished } from './step.ts';
import { firstState } from './step-state.ts';
import { readTally } from './tally.ts';

/** With a dash and a token, Step Functions' 80. */
const MAX_ID_CHARS_IN_NAME = 55;
/** How long the sweeper goes on trying to start an execution. */
const START_WITHIN_MS = 30 * 60_000;

export interface HandOver {
  readonly kind: 'hand-over';
  readonly target: Target;
  /** By the consumer, before it found the job to be large. */
  readonly bytesRead: number;
}

/**
 * Passes a job from a lease that has ended to an execution. The record comes first, so no execution runs
 * that its job does not name, and the sweeper starts one that a crash kept from starting.
 */
export async function handOver(
  stack: StackParts<'state' | 'clock' | 'log' | 'stateMachine'>,
  lease: Lease,
  { target, bytesRead }: HandOver,
): Promise<void> {
  const { id } = lease.record;
  const token = randomToken(stack.clock);
  const name = `${id.replace(/[^\w-]/g, '_').slice(0, MAX_ID_CHARS_IN_NAME)}-${token}`;
  const execution = { name, token, bytes_read: bytesRead };
  const expires_ms = stack.clock.nowMs() + START_WITHIN_MS;
  await saveTarget(new WorkArea(stack, id, token), target);
  await lease.update({ handed_to: name, state: { kind: 'running', owner: token, expires_ms, execution } });
  stack.log('info', 'job fanned out', { job_id: id, execution: name });
  await stack.stateMachine?.start(name, firstState(id, token)).catch((error: unknown) => {
    stack.log('warn', 'the execution will be started later', { job_id: id, cause: messageOf(error) });
  });
}

export function executionOf({ state }: JobRecord): Execution | undefined {
  return state.kind === 'running' ? state.execution : undefined;
}

/** Ends the job unless it has left this execution's hands, and deletes the work files. Safe to repeat. */
export async function closeExecution(
  stack: ClosingParts,
  jobId: string,
  token: string,
  result: JobResult,
): Promise<void> {
  const work = new WorkArea(stack, jobId, token);
  const tally = await readTally(work);
  await retryJobConflicts(stack.state, jobId, async () => {
    const job = await readJob(stack.state, jobId);
    const execution = job && executionOf(job.value);
    if (!job || execution?.token !== token) return undefined;
    const bytes_read = execution.bytes_read + tally.bytesRead;
    const ended = finishedWith(stack.clock, job.value, { ...result, bytes_read });
    const progress = tally.progress ?? job.value.progress;
    const saved = await saveJob(stack.state, job, { ...job.value, ...ended, progress });
    return saved ? reportEnd(stack, saved.value) : 'conflict';
  });
  await work.clear();
}

/**
 * The sweeper's part. It alone writes a running execution's progress, and it closes the job of one that was
 * aborted or timed out, since neither runs a catch.
 */
export async function superviseExecution(
  stack: ClosingParts,
  machine: StateMachine,
  job: StoredJob,
  { name, token }: Execution,
): Promise<void> {
  const { id, state } = job.value;
  const work = new WorkArea(stack, id, token);
  const close = async (how: string): Promise<void> => {
    const result = (await findFailure(work)) ?? failedResult(unfinished(id, `The execution ${name} ${how}`));
    await closeExecution(stack, id, token, result);
  };
  const status = await machine.status(name);
  if (status.kind === 'ended') return close(`${status.how}.`);
  if (status.kind === 'missing') {
    return machine.start(name, firstState(id, token)).catch((error: unknown) => {
      if (state.kind === 'running' && state.expires_ms > stack.clock.nowMs()) throw error;
      return close(`could not be started. ${messageOf(error)}`);
    });
  }
  const { progress } = await readTally(work);
  if (progress && !isDeepStrictEqual(progress, job.value.progress))
    await saveJob(stack.state, job, { ...job.value, progress });
}
