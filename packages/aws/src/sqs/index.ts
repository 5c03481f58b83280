export { createBatchHandler } from './batch-handler.ts';
export { Poller, type PollerOptions } from './poller.ts';
export { type Delivery, LONG_POLL_SECONDS, SqsQueue, type SqsSettings, toDelivery } from './sqs-queue.ts';
