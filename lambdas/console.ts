import { hostedHandler } from '@baler/console/hosted';
import { hosting } from '@baler/console/hosting';
import { lambdaStack } from '@baler/wiring/lambda';

export const handler = await hostedHandler(
  lambdaStack(process.env),
  hosting.parse(JSON.parse(process.env.BALER_CONSOLE ?? '')),
);
