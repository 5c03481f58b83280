import { type TaskContext, withinLambda } from '@baler/aws/step-functions';
import { runHashTask } from '@baler/service';
import { lambdaStack } from '@baler/wiring/lambda';

const stack = lambdaStack(process.env);

export function handler(shard: unknown, context: TaskContext): Promise<void> {
  return withinLambda(context, ({ signal }) => runHashTask(stack, shard, signal));
}
