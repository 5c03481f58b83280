import { type TaskContext, withinLambda } from '@baler/aws/step-functions';
import { runCoordinatorTask, type TaskOutput } from '@baler/service';
import { lambdaStack } from '@baler/wiring/lambda';

const stack = lambdaStack(process.env);

export function handler(task: unknown, context: TaskContext): Promise<TaskOutput> {
  return withinLambda(context, (limits) => runCoordinatorTask(stack, task, limits));
}
