import { bucketsOfEdit, likelyTarget, orderFromJson, parseRequestJson } from '@baler/pack';
import { MAX_MESSAGE_BYTES, messageOf, PackagingError, type Warning } from '@baler/store';
import type { StackParts } from '../stack/running-stack.ts';

export interface SentRequest {
  readonly jobId: string;
  /** The job will report these too. */
  readonly warnings: readonly Warning[];
}

/** Queues a request. One that is sure to fail throws a PackagingError, and is not sent. */
export async function sendRequest(stack: StackParts<'engine' | 'queue'>, body: string): Promise<SentRequest> {
  const { buckets, warnings } = glanceAt(body);
  for (const bucket of buckets) stack.engine.store.checkBucket(bucket);
  const bytes = Buffer.byteLength(body);
  if (bytes > MAX_MESSAGE_BYTES) {
    throw new PackagingError(
      'LimitExceeded',
      `The request is ${bytes} bytes, and a queue message holds ${MAX_MESSAGE_BYTES}. ` +
        'Put the metadata in a file in S3, and name it in "metadata_uri".',
    );
  }
  const jobId = await stack.queue.send(body).catch((error: unknown) => {
    throw new Error(
      `Could not queue the request: ${messageOf(error)}\nCheck the network, and that you may send to the stack's queue. It is safe to try again.`,
      { cause: error },
    );
  });
  return { jobId, warnings };
}

function glanceAt(body: string): { buckets: string[]; warnings: readonly Warning[] } {
  const order = orderFromJson(parseRequestJson(body));
  if (order.kind === 'edit') return { buckets: bucketsOfEdit(order.edit), warnings: order.edit.warnings };
  const { folder, registry } = likelyTarget(order.request);
  return { buckets: [folder.bucket, registry], warnings: order.request.warnings };
}
