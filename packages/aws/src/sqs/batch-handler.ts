import type { SQSBatchItemFailure, SQSBatchResponse, SQSEvent, SQSRecord } from 'aws-lambda';
import pMap from 'p-map';
import { beforeTimeout, type TaskContext } from '../lambda/deadline.ts';
import { attempt, type MessageHandler, tolerate } from './message-handler.ts';
import { queueUrlOf, SqsQueue, type SqsSettings, toDelivery } from './sqs-queue.ts';

const CONCURRENT_MESSAGES = 4;

/** A timeout would redeliver the whole batch, so the answer is given this long before it, come what may. */
const ANSWER_MARGIN_MS = 1000;

export type BatchHandler = (event: SQSEvent, context: TaskContext) => Promise<SQSBatchResponse>;

/** The event source mapping must have `ReportBatchItemFailures` on, or Lambda ignores the answer. */
export function createBatchHandler(handler: MessageHandler, settings?: SqsSettings): BatchHandler {
  const queues = new Map<string, SqsQueue>();

  /** True if Lambda may delete the message. */
  async function handleRecord(record: SQSRecord, deadline: AbortSignal): Promise<boolean> {
    const { message, receipt } = toDelivery(record);
    const disposition = deadline.aborted ? undefined : await attempt(handler, message, deadline);
    if (disposition?.kind === 'done') return true;
    const queue =
      queues.get(record.eventSourceARN) ?? new SqsQueue(queueUrlOf(record.eventSourceARN), settings);
    queues.set(record.eventSourceARN, queue);
    // Otherwise it would stay hidden for the queue's visibility timeout, six times the function's.
    await tolerate(handler.log, message, queue.hide(receipt, disposition?.delaySeconds ?? 0));
    return false;
  }

  return async ({ Records }, context) => {
    const unfinished = new Set(Records.map((record) => record.messageId));
    await answerInTime(context.getRemainingTimeInMillis(), (deadline) =>
      pMap(
        Records,
        async (record) => {
          if (await handleRecord(record, deadline)) unfinished.delete(record.messageId);
        },
        { concurrency: CONCURRENT_MESSAGES },
      ),
    );
    return {
      batchItemFailures: Array.from(unfinished, (id): SQSBatchItemFailure => ({ itemIdentifier: id })),
    };
  };
}

async function answerInTime(
  remainingMs: number,
  work: (deadline: AbortSignal) => Promise<unknown>,
): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const timeIsUp = new Promise((resolve) => {
    timer = setTimeout(resolve, Math.max(remainingMs - ANSWER_MARGIN_MS, remainingMs * 0.75));
  });
  await Promise.race([beforeTimeout(remainingMs, 0.5, work), timeIsUp]).finally(() => clearTimeout(timer));
}
