import type { TaskLimits } from '@baler/store';
import { beforeTimeout, type TaskContext } from '../lambda/deadline.ts';

/** The rest is for the last page, which can bring thousands of shards, and for the shard index. */
const LISTING_SHARE = 2 / 3;

export function withinLambda<Result>(
  context: TaskContext,
  task: (limits: TaskLimits) => Promise<Result>,
): Promise<Result> {
  const remainingMs = context.getRemainingTimeInMillis();
  const listUntilMs = Date.now() + remainingMs * LISTING_SHARE;
  return beforeTimeout(remainingMs, 0.9, (signal) => task({ listUntilMs, signal }));
}
