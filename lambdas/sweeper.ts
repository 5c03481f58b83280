import { sweep } from '@baler/service';
import { lambdaStack, windDown } from '@baler/wiring/lambda';
import type { Context } from 'aws-lambda';

const stack = lambdaStack(process.env);

export function handler(
  _schedule: unknown,
  context: Pick<Context, 'getRemainingTimeInMillis'>,
): Promise<void> {
  return sweep(stack, windDown(context.getRemainingTimeInMillis()));
}
