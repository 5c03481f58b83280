import { DEFAULT_TUNING, type JobResult, type Progress, ReadGate, type Target } from '@baler/pack';
import { forEachConcurrently, randomToken } from '@baler/store';
import { WorkArea } from '../jobs/work-area.ts';
import type { StackParts } from '../stack/running-stack.ts';
import { finishStep } from './finish-step.ts';
import { hashStep } from './hash-step.ts';
import { listStep, shardItems } from './list-step.ts';
import { loadPlan, saveTarget } from './round-plan.ts';
import { findFailure, ShardRefused } from './shard-faults.ts';
import type { StepContext, StepOutcome } from './step.ts';
import { firstState, type ShardItem, type StepState } from './step-state.ts';
import { readTally } from './tally.ts';

/** Each report lists the tally. */
const PROGRESS_INTERVAL_MS = 5000;

/**
 * Does what the state machine does, for a stack that has none. The caller keeps its lease meanwhile, so a
 * transient failure or a crash is retried like that of any job, and goes on from the checkpoints.
 */
export async function runInProcess(
  job: Omit<StepContext, 'work'> & { readonly stack: StackParts<'state' | 'log'> },
  target: Target,
  onProgress: (progress: Progress) => void,
): Promise<JobResult> {
  const token = randomToken(job.stack.engine.clock);
  const work = new WorkArea(job.stack, job.jobId, token);
  const context = { ...job, work };
  const report = async (): Promise<number> => {
    const { progress, bytesRead } = await readTally(work);
    if (progress) onProgress(progress);
    return bytesRead;
  };
  try {
    await saveTarget(work, target);
    let outcome: StepOutcome = firstState(job.jobId, token);
    while (outcome.next !== 'end') {
      outcome =
        outcome.next === 'list'
          ? await listStep(context, outcome, Number.POSITIVE_INFINITY)
          : ((await hashShards(context, outcome, report)) ?? (await finishStep(context, outcome)));
    }
    return { ...outcome.result, bytes_read: await report() };
  } finally {
    await work.clear();
  }
}

/** Gives an outcome only if a shard failed for good. */
async function hashShards(
  context: StepContext,
  state: StepState,
  report: () => Promise<unknown>,
): Promise<StepOutcome | undefined> {
  if (state.nothing_to_hash) return undefined;
  const { stack, work } = context;
  const { clock, tuning } = stack.engine;
  const { plan = '' } = state;
  const { readConcurrency, shardConcurrency } = { ...DEFAULT_TUNING, ...tuning };
  const gate = new ReadGate(stack.engine, readConcurrency);
  let reportedMs = Number.NEGATIVE_INFINITY;
  const hash = async (item: ShardItem, signal: AbortSignal): Promise<void> => {
    if (clock.nowMs() - reportedMs >= PROGRESS_INTERVAL_MS) {
      reportedMs = clock.nowMs();
      await report();
    }
    await hashStep({ ...context, signal }, item, gate);
  };
  try {
    const items = shardItems(state, plan, await loadPlan(work, state.round, plan));
    const concurrency = Math.min(shardConcurrency, stack.config.fan_out.concurrency);
    await forEachConcurrently(items, concurrency, hash, context.signal);
    return undefined;
  } catch (error) {
    const result = error instanceof ShardRefused ? await findFailure(work) : undefined;
    if (!result) throw error;
    return { next: 'end', result };
  }
}
