import type { BucketInspector, MeasuredQueue, QueueDepth } from '@baler/store';
import type { RunningStack } from '../stack/running-stack.ts';

export const LOCAL_STACK_NAME = 'local';

/** A stack with the parts that no job uses, and that an administrator looks at. */
export interface InspectableStack extends RunningStack {
  readonly name: string;
  readonly buckets: BucketInspector;
  readonly queue: MeasuredQueue;
  readonly deadLetters: MeasuredQueue | undefined;
  readonly ruleDeadLetters: MeasuredQueue | undefined;
  readonly watchDeadLetters: MeasuredQueue | undefined;
  /** How many Lambdas its account lets it run at once. */
  lambdaQuota(): Promise<number>;
}

export interface QueueDepths {
  readonly packager: QueueDepth;
  /** One for each dead-letter queue that the stack has. */
  readonly dead: readonly QueueDepth[];
}

/** The stack's buckets. One that names none has all that the caller can list, except its state. */
export async function listBuckets({ config, state, buckets }: InspectableStack): Promise<readonly string[]> {
  if (config.buckets !== 'all') return config.buckets;
  return (await buckets.names(state.name)).filter((name) => name !== state.name);
}

export async function queueDepths(stack: InspectableStack): Promise<QueueDepths> {
  const deadQueues = [stack.deadLetters, stack.ruleDeadLetters, stack.watchDeadLetters];
  const [packager, ...dead] = await Promise.all([
    stack.queue.depth(),
    ...deadQueues.flatMap((queue) => queue?.depth() ?? []),
  ]);
  return { packager, dead };
}
