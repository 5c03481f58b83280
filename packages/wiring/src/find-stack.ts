import { CloudFormationClient, DescribeStacksCommand } from '@aws-sdk/client-cloudformation';
import { clientConfig } from '@baler/aws/network';
import { messageOf, quote } from '@baler/store';
import type { ClientSettings } from './connect-stack.ts';
import { addressFromEnvironment, type StackAddress } from './stack-address.ts';

const CALL_TIMEOUT_MS = 15_000;
const STACK_ARN = /^arn:[^:]+:cloudformation:([^:]+):/;

const VARIABLE_OF_OUTPUT: Readonly<Record<string, string>> = {
  PackagerQueueUrl: 'BALER_QUEUE_URL',
  DeadLetterQueueUrl: 'BALER_DEAD_LETTER_QUEUE_URL',
  RuleDeadLetterQueueUrl: 'BALER_RULE_DEAD_LETTER_QUEUE_URL',
  WatchQueueUrl: 'BALER_WATCH_QUEUE_URL',
  WatchDeadLetterQueueUrl: 'BALER_WATCH_DEAD_LETTER_QUEUE_URL',
  StateBucket: 'BALER_STATE_BUCKET',
  BalerConfig: 'BALER_CONFIG',
};
const REQUIRED_OUTPUTS = ['PackagerQueueUrl', 'StateBucket', 'BalerConfig'];

export type Outputs = ReadonlyMap<string | undefined, string | undefined>;

/** Takes a CloudFormation stack's name, or its ARN, which also gives the region. */
export async function stackOutputs(
  stack: string,
  clients?: ClientSettings,
): Promise<{ name: string | undefined; outputs: Outputs }> {
  const client = new CloudFormationClient(clientConfig({ region: STACK_ARN.exec(stack)?.[1], ...clients }));
  const { Stacks: [found] = [] } = await client
    .send(new DescribeStacksCommand({ StackName: stack }), {
      abortSignal: AbortSignal.timeout(CALL_TIMEOUT_MS),
    })
    .catch((cause: unknown) => {
      const remedy = 'Check its name, your AWS region and profile, and that you may describe it.';
      throw new Error(`Cannot read the stack ${quote(stack)}: ${messageOf(cause)}\n${remedy}`, { cause });
    })
    .finally(() => client.destroy());
  const outputs = new Map(found?.Outputs?.map(({ OutputKey, OutputValue }) => [OutputKey, OutputValue]));
  const missing = REQUIRED_OUTPUTS.filter((key) => !outputs.get(key));
  if (missing.length > 0) {
    throw new Error(
      `The stack ${quote(stack)} (${found?.StackStatus}) has no output ${missing.join(', ')}. ` +
        'Name the stack that holds Baler, once its deployment has finished.',
    );
  }
  return { name: found?.StackName, outputs };
}

export async function addressFromOutputs(stack: string, clients?: ClientSettings): Promise<StackAddress> {
  const { name, outputs } = await stackOutputs(stack, clients);
  const variables = Object.entries(VARIABLE_OF_OUTPUT).map(([key, variable]) => [variable, outputs.get(key)]);
  return addressFromEnvironment({ ...Object.fromEntries(variables), BALER_STACK_NAME: name });
}
