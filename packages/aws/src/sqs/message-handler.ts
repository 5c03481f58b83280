import { type Disposition, type Log, messageOf, type QueueMessage } from '@baler/store';

const DELAY_AFTER_CRASH_SECONDS = 30;

/** What the Lambda handler and the poller both feed. */
export interface MessageHandler {
  handleMessage(message: QueueMessage, signal: AbortSignal): Promise<Disposition>;
  /** Hears of faults that leave the message safely on the queue. */
  readonly log: Log;
}

/** Never throws, so that one message cannot harm its neighbours. */
export async function attempt(
  handler: MessageHandler,
  message: QueueMessage,
  signal: AbortSignal,
): Promise<Disposition> {
  try {
    return await handler.handleMessage(message, signal);
  } catch (error) {
    handler.log('error', 'message handler crashed', { job_id: message.id, cause: messageOf(error) });
    return { kind: 'retry', delaySeconds: DELAY_AFTER_CRASH_SECONDS };
  }
}

/** A failed call to the queue costs only time: the message comes back when its visibility runs out. */
export async function tolerate(log: Log, message: QueueMessage, call: Promise<void>): Promise<void> {
  await call.catch((error: unknown) => {
    log('warn', 'could not update a message on the queue', { job_id: message.id, cause: messageOf(error) });
  });
}
