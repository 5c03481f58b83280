import { snsNotifier } from '@baler/aws/sns';
import { reportFailures, sweep } from '@baler/service';
import { together } from '@baler/store';
import { lambdaStack, windDown } from '@baler/wiring/lambda';
import type { Context } from 'aws-lambda';

const stack = lambdaStack(process.env);
const topic = process.env.BALER_FAILURE_TOPIC_ARN;
const notify = topic && snsNotifier(topic);

export async function handler(
  _schedule: unknown,
  context: Pick<Context, 'getRemainingTimeInMillis'>,
): Promise<void> {
  const signal = windDown(context.getRemainingTimeInMillis());
  await together(sweep(stack, signal), notify ? reportFailures(stack, notify, signal) : Promise.resolve());
}
