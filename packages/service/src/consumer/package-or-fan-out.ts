import {
  type JobResult,
  type PackagingRequest,
  type PackingOptions,
  type PlanState,
  type Progress,
  packageFolder,
} from '@baler/pack';
import { runInProcess } from '../fan-out/in-process.ts';
import type { Lease } from '../jobs/lease.ts';
import type { RunningStack } from '../stack/running-stack.ts';

/** Even with nothing to read, a longer manifest needs the disk and the fresh 15 minutes of a finishing step. */
export const MAX_INLINE_ENTRIES = 250_000;
/** Entries do not bound a listing's length: it also pages through old versions and excluded files. */
export const MAX_INLINE_LISTING_MS = 180_000;

export type Packaging =
  | { readonly kind: 'result'; readonly result: JobResult }
  | { readonly kind: 'hand-over'; readonly bytesRead: number };

class TooLarge extends Error {
  override readonly name = 'TooLarge';
}

/** Packages a folder here, until its plan shows that it is large. The hashes made by then are checkpointed. */
export async function packageOrFanOut(
  stack: RunningStack,
  lease: Lease,
  request: PackagingRequest,
  retriedSinceMs: PackingOptions['retriedSinceMs'],
): Promise<Packaging> {
  const { id: jobId, created_ms: createdMs } = lease.record;
  const { signal } = lease;
  const startedMs = stack.clock.nowMs();
  const onProgress = (progress: Progress): void => lease.report(progress);
  const confirmOwnership = (): Promise<void> => lease.confirm();
  let bytesRead = 0;
  try {
    const result = await packageFolder(request, stack.engine, {
      jobId,
      retriedSinceMs,
      confirmOwnership,
      signal,
      onProgress,
      onBytesRead(bytes) {
        bytesRead += bytes;
      },
      onPlanned(plan) {
        if (isLarge(stack, plan, stack.clock.nowMs() - startedMs)) throw new TooLarge();
      },
    });
    return { kind: 'result', result };
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
  }
  if (stack.stateMachine) return { kind: 'hand-over', bytesRead };
  const result = await runInProcess(
    { stack, jobId, createdMs, request, confirmOwnership, signal },
    onProgress,
  );
  return { kind: 'result', result: { ...result, bytes_read: bytesRead + result.bytes_read } };
}

function isLarge({ config }: RunningStack, plan: PlanState, elapsedMs: number): boolean {
  return (
    plan.bytesToRead > config.fan_out.inline_bytes ||
    plan.filesToRead > config.fan_out.inline_files ||
    plan.census.entries > MAX_INLINE_ENTRIES ||
    (plan.next !== undefined && elapsedMs > MAX_INLINE_LISTING_MS)
  );
}
