import { Duration, Size, Stack } from 'aws-cdk-lib';
import { Rule, Schedule } from 'aws-cdk-lib/aws-events';
import { LambdaFunction } from 'aws-cdk-lib/aws-events-targets';
import { PolicyStatement } from 'aws-cdk-lib/aws-iam';
import { SqsEventSource } from 'aws-cdk-lib/aws-lambda-event-sources';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import { Construct } from 'constructs';
import { readBuckets, writeRegistries } from './bucket-access.ts';
import { LEAST_MEMORY_MIB } from './capacity.ts';
import { Handler } from './handler.ts';
import { CONSUMER_TIMEOUT, type Queues } from './queues.ts';
import { type Settings, stackConfigOf } from './settings.ts';
import { useState } from './state-bucket.ts';

const SWEEP_INTERVAL = Duration.minutes(1);

export interface FunctionsProps {
  readonly settings: Settings;
  readonly queues: Queues;
  readonly stateBucket: IBucket;
  readonly failureTopic: ITopic | undefined;
}

/** What the consumer and the sweeper need to hand large jobs over and to watch them. */
export interface StateMachineAccess {
  readonly stateMachineArn: string;
  readonly startExecutions: PolicyStatement;
  readonly describeExecutions: PolicyStatement;
}

export class Functions extends Construct {
  readonly consumer: Handler;
  readonly sweeper: Handler;

  constructor(scope: Construct, id: string, props: FunctionsProps, machine: StateMachineAccess) {
    super(scope, id);
    this.consumer = createConsumer(this, props, machine);
    this.sweeper = createSweeper(this, props, machine);
  }
}

function createConsumer(scope: Construct, props: FunctionsProps, machine: StateMachineAccess): Handler {
  const { settings, queues, stateBucket } = props;
  const consumer = new Handler(scope, 'Consumer', {
    bundle: 'consumer',
    description: 'Baler: packages the folders that the queue names',
    timeout: CONSUMER_TIMEOUT,
    memoryMiB: settings.memoryMiB,
    scratch: Size.mebibytes(settings.scratchMiB),
    environment: { ...environmentOf(scope, props), BALER_STATE_MACHINE_ARN: machine.stateMachineArn },
    logRetention: settings.logRetentionDays,
    permissions: [
      ...readBuckets(settings),
      ...writeRegistries(settings),
      machine.startExecutions,
      ...useState(stateBucket),
      putOutcomeEvents(scope, settings),
    ],
  });
  // The mapping limits concurrency, since reserving any fails the deployment in a new account.
  consumer.function.addEventSource(
    new SqsEventSource(queues.packager, {
      batchSize: 1,
      reportBatchItemFailures: true,
      maxConcurrency: settings.maxConcurrentJobs,
    }),
  );
  return consumer;
}

function createSweeper(scope: Construct, props: FunctionsProps, machine: StateMachineAccess): Handler {
  const { settings, queues, stateBucket, failureTopic } = props;
  const sweeper = new Handler(scope, 'Sweeper', {
    bundle: 'sweeper',
    description: 'Baler: queues the jobs that are due, and those that died',
    timeout: SWEEP_INTERVAL,
    memoryMiB: LEAST_MEMORY_MIB,
    environment: {
      ...environmentOf(scope, props),
      BALER_STATE_MACHINE_ARN: machine.stateMachineArn,
      ...(failureTopic && { BALER_FAILURE_TOPIC_ARN: failureTopic.topicArn }),
    },
    logRetention: settings.logRetentionDays,
    permissions: [
      ...useState(stateBucket),
      machine.startExecutions,
      machine.describeExecutions,
      ...(failureTopic
        ? [new PolicyStatement({ actions: ['sns:Publish'], resources: [failureTopic.topicArn] })]
        : []),
      new PolicyStatement({ actions: ['sqs:SendMessage'], resources: [queues.packager.queueArn] }),
      putOutcomeEvents(scope, settings),
    ],
  });
  // The next sweep is the retry.
  const noRetries = { retryAttempts: 0, maxEventAge: SWEEP_INTERVAL };
  sweeper.function.configureAsyncInvoke(noRetries);
  new Rule(sweeper, 'Schedule', {
    description: "Runs Baler's sweeper",
    schedule: Schedule.rate(SWEEP_INTERVAL),
    targets: [new LambdaFunction(sweeper.function, noRetries)],
  });
  return sweeper;
}

export function environmentOf(scope: Construct, props: FunctionsProps): Record<string, string> {
  return {
    BALER_STACK_NAME: Stack.of(scope).stackName,
    BALER_QUEUE_URL: props.queues.packager.queueUrl,
    BALER_DEAD_LETTER_QUEUE_URL: props.queues.deadLetters.queueUrl,
    BALER_STATE_BUCKET: props.stateBucket.bucketName,
    BALER_CONFIG: JSON.stringify(stackConfigOf(props.settings)),
  };
}

export function putOutcomeEvents(scope: Construct, settings: Settings): PolicyStatement {
  const bus = { service: 'events', resource: 'event-bus', resourceName: settings.eventBus };
  const sources = ['baler', ...(settings.packageRevisionEvents ? ['com.quiltdata'] : [])];
  return new PolicyStatement({
    actions: ['events:PutEvents'],
    resources: [Stack.of(scope).formatArn(bus)],
    conditions: { 'ForAllValues:StringEquals': { 'events:source': sources } },
  });
}
