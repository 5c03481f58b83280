import { type Delivery, LONG_POLL_SECONDS, type SqsQueue } from '@baler/aws/sqs';
import { activeWatches, catchUp, foldEvents, MAX_BATCH_EVENTS, type RunningStack } from '@baler/service';
import { messageOf } from '@baler/store';
import type { Emulator } from '../server/emulator.ts';

const VISIBILITY_SECONDS = 30;
/** Lets events gather, as Lambda's batching window does. */
const BATCH_WINDOW_MS = 200;

/** Does what the watch queue's Lambda does. */
export async function foldUntil(
  stack: RunningStack,
  queue: SqsQueue,
  emulator: Pick<Emulator, 'afterMigration'>,
  signal: AbortSignal,
): Promise<void> {
  const warn = (error: unknown): void => {
    if (!signal.aborted) stack.log('warn', 'watches may lag', { cause: messageOf(error) });
  };
  const catchUpAll = async (): Promise<void> => {
    for (const watch of await activeWatches(stack)) await catchUp(stack, watch);
  };
  await emulator.afterMigration(catchUpAll).catch(warn);
  while (!signal.aborted) {
    await foldBatch(stack, queue, signal).catch(warn);
    await stack.clock.sleep(BATCH_WINDOW_MS, signal).catch(() => undefined);
  }
}

async function foldBatch(stack: RunningStack, queue: SqsQueue, signal: AbortSignal): Promise<void> {
  const batch: Delivery[] = [];
  const deadlineMs = stack.clock.nowMs() + (VISIBILITY_SECONDS * 1000) / 2;
  do {
    const received = await queue.receive({
      maxMessages: MAX_BATCH_EVENTS - batch.length,
      waitSeconds: batch.length === 0 ? LONG_POLL_SECONDS : 0,
      visibilitySeconds: VISIBILITY_SECONDS,
      signal,
    });
    if (received.length === 0) break;
    batch.push(...received);
  } while (batch.length < MAX_BATCH_EVENTS && stack.clock.nowMs() < deadlineMs);
  if (batch.length === 0) return;
  const unfolded = await foldEvents(
    stack,
    batch.map(({ message }) => message),
  );
  await queue.acknowledgeAll(
    batch.filter(({ message }) => !unfolded.has(message.id)).map(({ receipt }) => receipt),
  );
}
