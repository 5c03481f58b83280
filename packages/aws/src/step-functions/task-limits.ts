import type { TaskLimits } from '@baler/store';
import type { Context } from 'aws-lambda';

/** Leaves a shard time to save its hashes. */
const WIND_DOWN_MS = 15_000;
/** The rest is for the last page, which can bring thousands of shards, and for the shard index. */
const LISTING_SHARE = 2 / 3;

export type TaskContext = Pick<Context, 'getRemainingTimeInMillis'>;

/** Runs a task so that it stops, and says why, before Lambda kills it. */
export async function withinLambda<Answer>(
  context: TaskContext,
  task: (limits: TaskLimits) => Promise<Answer>,
): Promise<Answer> {
  const remainingMs = context.getRemainingTimeInMillis();
  const deadline = new AbortController();
  const timer = setTimeout(
    () => deadline.abort(new Error('The Lambda function is about to time out.')),
    Math.max(remainingMs - WIND_DOWN_MS, remainingMs * 0.9),
  );
  try {
    return await task({ listUntilMs: Date.now() + remainingMs * LISTING_SHARE, signal: deadline.signal });
  } finally {
    clearTimeout(timer);
  }
}
