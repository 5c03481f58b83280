import { createBatchHandler } from '@baler/aws/sqs';
import { consumeMessage } from '@baler/service';
import { lambdaStack } from '@baler/wiring/lambda';

const stack = lambdaStack(process.env);

export const handler = createBatchHandler({
  handleMessage: (message, signal) => consumeMessage(message, stack, signal),
  log: stack.log,
});
