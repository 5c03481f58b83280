import { stepFunctionsMachine } from '@baler/aws/step-functions';
import { type AwsStack, connectStack } from './connect-stack.ts';
import { embeddedMetrics, jsonLog } from './json-log.ts';
import { addressFromEnvironment } from './stack-address.ts';

const WIND_DOWN_MS = 5000;

/** The stack as a Lambda function sees it: found by its environment, and reporting to CloudWatch. */
export function lambdaStack(env: NodeJS.ProcessEnv): AwsStack {
  const address = addressFromEnvironment(env);
  const stack = connectStack(address, { log: jsonLog, count: embeddedMetrics(address.name) });
  const arn = env.BALER_STATE_MACHINE_ARN;
  return { ...stack, stateMachine: arn ? stepFunctionsMachine(arn) : undefined };
}

/** Aborts while there is still time to stop in good order. */
export function windDown(remainingMs: number): AbortSignal {
  return AbortSignal.timeout(Math.floor(Math.max(remainingMs - WIND_DOWN_MS, remainingMs / 2)));
}
