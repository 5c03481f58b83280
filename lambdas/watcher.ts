import { toDelivery } from '@baler/aws/sqs';
import { foldEvents } from '@baler/service';
import { lambdaStack } from '@baler/wiring/lambda';
import type { SQSBatchResponse, SQSEvent } from 'aws-lambda';

const stack = lambdaStack(process.env);

export async function handler({ Records }: SQSEvent): Promise<SQSBatchResponse> {
  const unfolded = await foldEvents(
    stack,
    Records.map((record) => toDelivery(record).message),
  );
  return { batchItemFailures: Array.from(unfolded, (itemIdentifier) => ({ itemIdentifier })) };
}
