import { PackagingError, quote, type StoreContext } from '@baler/store';
import type { PackagingRequest, Target } from './request.ts';
import { resolveTarget } from './resolve-target.ts';

export const WAIT_FOR_LIMIT_MS = 30 * 60_000;
const MIN_CHECK_INTERVAL_MS = 1000;
const MAX_CHECK_INTERVAL_MS = 30_000;

/** Undefined once the request's `wait_for` key exists; otherwise how long to wait before looking again. */
export async function timeToWaitMs(
  context: StoreContext,
  request: PackagingRequest,
  { folder: { bucket, prefix } }: Target,
  sinceMs: number,
): Promise<number | undefined> {
  if (request.waitFor === undefined) return undefined;
  const key = prefix + request.waitFor;
  if (await context.store.head({ bucket, key })) return undefined;
  // An answer to HEAD has no body, so only another request can tell a missing bucket from a missing key.
  await context.store.versioning(bucket);

  const waitedMs = context.clock.nowMs() - sinceMs;
  if (waitedMs < WAIT_FOR_LIMIT_MS)
    return Math.min(MAX_CHECK_INTERVAL_MS, Math.max(MIN_CHECK_INTERVAL_MS, waitedMs / 4));
  throw new PackagingError(
    'WaitTimedOut',
    `${quote(`s3://${bucket}/${key}`)} did not appear within ${WAIT_FOR_LIMIT_MS / 60_000} minutes. ` +
      'Check "wait_for", which is relative to the folder, and try again once the file is there.',
  );
}

/** Sleeps until the request can run. A job on a queue cannot afford that, and waits through the sweeper. */
export async function targetWhenReady(
  context: StoreContext,
  request: PackagingRequest,
  onWait?: (key: string) => void,
): Promise<Target> {
  const sinceMs = context.clock.nowMs();
  for (let looks = 1; ; looks += 1) {
    // Which folder an ambiguous spelling means depends on where files have arrived.
    const target = await resolveTarget(request, context.store);
    const waitMs = await timeToWaitMs(context, request, target, sinceMs);
    if (waitMs === undefined) return target;
    if (looks === 1 && request.waitFor !== undefined) onWait?.(request.waitFor);
    await context.clock.sleep(waitMs, context.signal);
  }
}
