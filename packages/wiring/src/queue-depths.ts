import type { QueueDepth } from '@baler/aws/sqs';
import type { AwsStack } from './connect-stack.ts';

export interface QueueDepths {
  readonly packager: QueueDepth;
  /** One for each dead-letter queue that the stack has. */
  readonly dead: readonly QueueDepth[];
}

export async function queueDepths(stack: AwsStack): Promise<QueueDepths> {
  const deadQueues = [stack.deadLetters, stack.ruleDeadLetters, stack.watchDeadLetters];
  const [packager, ...dead] = await Promise.all([
    stack.queue.depth(),
    ...deadQueues.flatMap((queue) => queue?.depth() ?? []),
  ]);
  return { packager, dead };
}
