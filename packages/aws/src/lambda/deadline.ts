import type { Context } from 'aws-lambda';

/** Work is told to stop this long before Lambda's timeout, which leaves time to save its hashes. */
const WIND_DOWN_MS = 15_000;

export type TaskContext = Pick<Context, 'getRemainingTimeInMillis'>;

/** Runs work so that it stops, and says why, before Lambda kills it. It gets at least `minShare` of the time. */
export function beforeTimeout<Result>(
  remainingMs: number,
  minShare: number,
  work: (deadline: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const deadline = new AbortController();
  const timer = setTimeout(
    () => deadline.abort(new Error('The Lambda function is about to time out.')),
    Math.max(remainingMs - WIND_DOWN_MS, remainingMs * minShare),
  );
  return work(deadline.signal).finally(() => clearTimeout(timer));
}
