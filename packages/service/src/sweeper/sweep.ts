import { together } from '@baler/store';
import type { RunningStack } from '../stack/running-stack.ts';
import type { StateBucket } from '../state/state-bucket.ts';
import { sweepWindows } from '../watches/sweep-windows.ts';
import { sweepJobs } from './sweep-jobs.ts';

/** An empty object, whose time tells `baler doctor` that the sweeper runs. */
const LAST_SWEEP_KEY = 'sweeper/last-run';

/** Everything that waits in a stack is woken from here: each minute on AWS, each second in local mode. */
export async function sweep(stack: RunningStack, signal?: AbortSignal): Promise<void> {
  // Side by side, so that neither a fault nor a backlog in one holds up the other.
  await together(sweepJobs(stack, signal), sweepWindows(stack, signal));
  await stack.state.write(LAST_SWEEP_KEY);
}

export async function lastSweepMs(state: StateBucket): Promise<number | undefined> {
  return (await state.head(LAST_SWEEP_KEY))?.modifiedMs;
}
