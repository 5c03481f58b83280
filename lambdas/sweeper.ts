import { sweep } from '@baler/service';
import { lambdaStack } from '@baler/wiring/lambda';
import type { Context } from 'aws-lambda';

const WIND_DOWN_MS = 5000;

const stack = lambdaStack(process.env);

export function handler(
  _schedule: unknown,
  context: Pick<Context, 'getRemainingTimeInMillis'>,
): Promise<void> {
  const remainingMs = context.getRemainingTimeInMillis();
  return sweep(stack, AbortSignal.timeout(Math.floor(Math.max(remainingMs - WIND_DOWN_MS, remainingMs / 2))));
}
