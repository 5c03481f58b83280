import type { Delivery } from '@baler/aws/sqs';

/** The event that Lambda's mapping would make of these received messages. */
export function lambdaEvent(queueArn: string, deliveries: readonly Delivery[]) {
  return {
    Records: deliveries.map(({ message, receipt }) => ({
      messageId: message.id,
      receiptHandle: receipt,
      body: message.body,
      attributes: {
        ApproximateReceiveCount: String(message.receiveCount),
        SentTimestamp: String(message.sentMs),
      },
      messageAttributes: {},
      eventSource: 'aws:sqs',
      eventSourceARN: queueArn,
      awsRegion: 'us-east-1',
    })),
  };
}
