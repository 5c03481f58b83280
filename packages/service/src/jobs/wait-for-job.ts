import type { MeasuredQueue } from '@baler/store';
import type { StackParts } from '../stack/running-stack.ts';
import { isOpen, readJob } from '../state/job-record.ts';
import { type JobView, viewOf } from './job-view.ts';
import { noSuchJob } from './retry-job.ts';

const MIN_POLL_MS = 100;
const MAX_POLL_MS = 2000;
/** SQS's counts can lag by a minute. After that, an empty queue shows that no message will make the record. */
const QUEUE_COUNT_LAG_MS = 90_000;

export interface WaitOptions {
  readonly timeoutMs: number;
  readonly signal?: AbortSignal | undefined;
  /** Undefined while the job's message is still in the queue. */
  readonly onLook?: (job: JobView | undefined) => void;
}

export type Waited =
  | { readonly kind: 'ended'; readonly job: JobView }
  | { readonly kind: 'timed-out'; readonly job: JobView | undefined };

/** The job need not have a record yet. */
export async function waitForJob(
  stack: StackParts<'state' | 'clock'> & { readonly queue: MeasuredQueue },
  id: string,
  { timeoutMs, signal, onLook }: WaitOptions,
): Promise<Waited> {
  const { clock } = stack;
  const startMs = clock.nowMs();
  for (;;) {
    const waitedMs = clock.nowMs() - startMs;
    // Asked before the record is read, since a message leaves the queue only after its record is written.
    const depth =
      waitedMs > QUEUE_COUNT_LAG_MS ? await stack.queue.depth().catch(() => undefined) : undefined;
    const record = (await readJob(stack.state, id, signal))?.value;
    const job = record && viewOf(record);
    if (job && !isOpen(record)) return { kind: 'ended', job };
    if (!job && depth?.waiting === 0 && depth.inFlight === 0) throw noSuchJob(id);
    if (waitedMs >= timeoutMs) return { kind: 'timed-out', job };
    onLook?.(job);
    const pauseMs = Math.min(MAX_POLL_MS, Math.max(MIN_POLL_MS, waitedMs / 10));
    await clock.sleep(Math.min(pauseMs, timeoutMs - waitedMs), signal);
  }
}
