import { Stack } from 'aws-cdk-lib';
import { ManagedPolicy, PolicyStatement } from 'aws-cdk-lib/aws-iam';
import type { Construct } from 'constructs';
import { acknowledgeObjectWildcards } from './acknowledgements.ts';
import { readBuckets } from './bucket-access.ts';
import type { FunctionsProps } from './functions.ts';
import { limitSize, MANAGED_POLICY_LIMIT } from './size-limits.ts';
import { readJobRecords, useState } from './state-bucket.ts';

export const SEND = ['sqs:SendMessage', 'sqs:GetQueueAttributes', 'sqs:GetQueueUrl'];
export const DRAIN = [
  'sqs:ReceiveMessage',
  'sqs:DeleteMessage',
  'sqs:ChangeMessageVisibility',
  'sqs:GetQueueAttributes',
  'sqs:StartMessageMoveTask',
];

export function createSenderPolicy(scope: Construct, { queues, stateBucket }: FunctionsProps): ManagedPolicy {
  return createPolicy(scope, 'SenderPolicy', 'Baler: send requests and read job records', [
    new PolicyStatement({ actions: SEND, resources: [queues.packager.queueArn] }),
    ...readJobRecords(stateBucket),
    // A dry run follows the recipes.
    new PolicyStatement({ actions: ['s3:GetObject'], resources: [stateBucket.arnForObjects('settings/*')] }),
  ]);
}

export function createOperatorPolicy(
  scope: Construct,
  props: FunctionsProps,
  forWatches: readonly PolicyStatement[] = [],
): ManagedPolicy {
  const { queues } = props;
  return createPolicy(scope, 'OperatorPolicy', 'Baler: run the stack commands and the console', [
    ...operateStack(props),
    new PolicyStatement({
      actions: DRAIN,
      resources: [queues.deadLetters.queueArn, queues.ruleDeadLetters.queueArn],
    }),
    ...forWatches,
  ]);
}

/** What the console needs, on an operator's machine or hosted. */
export function operateStack({ settings, queues, stateBucket }: FunctionsProps): PolicyStatement[] {
  return [
    new PolicyStatement({ actions: SEND, resources: [queues.packager.queueArn] }),
    // The quota belongs to no resource.
    new PolicyStatement({ actions: ['lambda:GetAccountSettings'], resources: ['*'] }),
    ...useState(stateBucket),
    ...readBuckets(settings, ['s3:GetBucketNotification', 's3:GetLifecycleConfiguration']),
  ];
}

function createPolicy(
  scope: Construct,
  id: string,
  description: string,
  statements: readonly PolicyStatement[],
): ManagedPolicy {
  const readOutputs = new PolicyStatement({
    actions: ['cloudformation:DescribeStacks'],
    resources: [Stack.of(scope).stackId],
  });
  const policy = new ManagedPolicy(scope, id, { description, statements: [readOutputs, ...statements] });
  limitSize(policy, MANAGED_POLICY_LIMIT, () => policy.document);
  acknowledgeObjectWildcards(policy);
  return policy;
}
