import { failedResult } from '@baler/pack';
import type { TaskLimits } from '@baler/store';
import * as z from 'zod';
import type { ClosingParts } from '../jobs/close-job.ts';
import { keptCause } from '../jobs/give-up.ts';
import { WorkArea } from '../jobs/work-area.ts';
import type { RunningStack, StackParts } from '../stack/running-stack.ts';
import { type JobRecord, rankOf, readJob, requestOf } from '../state/job-record.ts';
import { closeExecution, executionOf } from './execution.ts';
import { finishStep } from './finish-step.ts';
import { hashStep } from './hash-step.ts';
import { listStep } from './list-step.ts';
import { findFailure, findSetback } from './shard-faults.ts';
import { type StepContext, unfinished } from './step.ts';
import { type ShardItem, type StepState, shardItem, stepState } from './step-state.ts';

const caught = z.object({ Error: z.string().nullish(), Cause: z.string().nullish() });

const coordinatorTask = z.discriminatedUnion('step', [
  z.object({ step: z.enum(['list', 'finish']), state: stepState }),
  z.object({ step: z.literal('close'), state: stepState.extend({ caught }) }),
]);

/** `done` and `failed` both mean that the job is closed. A job that was refused is `done`: nothing broke. */
export type TaskOutput = StepState | { readonly next: 'done' | 'failed' };

/** The state machine's tasks other than hashing. Each is safe to repeat, and throws to be repeated. */
export async function runCoordinatorTask(
  stack: RunningStack,
  input: unknown,
  limits: TaskLimits,
): Promise<TaskOutput> {
  const task = coordinatorTask.parse(input);
  const { job_id, token } = task.state;
  if (task.step === 'close') return closeAfterCatch(stack, task.state, task.state.caught);
  const context = await contextOf(stack, task.state, limits.signal);
  if (!context) {
    await new WorkArea(stack, job_id, token).clear();
    return { next: 'done' };
  }
  const outcome =
    task.step === 'list'
      ? await listStep(context, task.state, limits.listUntilMs)
      : await finishStep(context, task.state);
  if (outcome.next !== 'end') return outcome;
  await closeExecution(stack, job_id, token, outcome.result);
  return { next: 'done' };
}

/** The task of each child of the Distributed Map. It gives no answer, so none can fill the parent's state. */
export async function runHashTask(stack: RunningStack, input: unknown, signal?: AbortSignal): Promise<void> {
  const item = shardItem.parse(input);
  const context = await contextOf(stack, item, signal);
  if (context) await hashStep(context, item);
}

/** Undefined once the job has ended or been retried, so that a late or redriven task does nothing. */
async function contextOf(
  stack: StackParts<'config' | 'engine' | 'state' | 'log'>,
  { job_id: jobId, token }: StepState | ShardItem,
  signal: AbortSignal | undefined,
): Promise<StepContext | undefined> {
  const ownJob = async (): Promise<JobRecord | undefined> => {
    const job = await readJob(stack.state, jobId, signal);
    return job && executionOf(job.value)?.token === token ? job.value : undefined;
  };
  const confirmOwnership = async (): Promise<void> => {
    if (!(await ownJob())) throw new Error(`The job ${jobId} was closed while this task ran.`);
  };
  const job = await ownJob();
  if (!job) return undefined;
  const work = new WorkArea(stack, jobId, token, signal);
  return {
    stack,
    jobId,
    createdMs: job.created_ms,
    rankMs: rankOf(job),
    request: requestOf(job),
    work,
    confirmOwnership,
    signal,
  };
}

async function closeAfterCatch(
  stack: ClosingParts,
  state: StepState,
  error: z.infer<typeof caught>,
): Promise<TaskOutput> {
  const { job_id, token, round } = state;
  const work = new WorkArea(stack, job_id, token);
  const refusal = await findFailure(work);
  const setback = await findSetback(work, round);
  const causes = [
    error.Error,
    errorMessageIn(error.Cause ?? ''),
    setback && `A shard last said: ${setback.cause}`,
  ];
  const cause = keptCause(causes.filter(Boolean).join(' - '));
  await closeExecution(stack, job_id, token, refusal ?? failedResult(unfinished(job_id, cause)));
  return { next: refusal ? 'done' : 'failed' };
}

/** The cause of a Lambda's own error is JSON that holds a stack trace too. */
function errorMessageIn(cause: string): string {
  try {
    return z.object({ errorMessage: z.string() }).parse(JSON.parse(cause)).errorMessage;
  } catch {
    return cause;
  }
}
