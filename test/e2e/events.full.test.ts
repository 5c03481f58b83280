import { CloudFormationClient, CreateStackCommand } from '@aws-sdk/client-cloudformation';
import {
  DeleteRuleCommand,
  EventBridgeClient,
  PutEventsCommand,
  PutRuleCommand,
  PutTargetsCommand,
  RemoveTargetsCommand,
} from '@aws-sdk/client-eventbridge';
import {
  CreateBucketCommand,
  PutBucketLifecycleConfigurationCommand,
  PutObjectCommand,
} from '@aws-sdk/client-s3';
import { CreateQueueCommand, SQSClient } from '@aws-sdk/client-sqs';
import { SqsQueue } from '@baler/aws/sqs';
import { examineStack, sweep } from '@baler/service';
import { connectStack } from '@baler/wiring';
import { addressFromOutputs } from '@baler/wiring/find-stack';
import { afterAll, expect, it } from 'vitest';
import { compilePattern } from '../../packages/service/src/events/event-pattern.ts';
import { runCli } from '../support/cli.ts';
import { MOTO_ACCOUNT, startMoto } from '../support/moto.ts';
import { PATTERN_CASES } from '../support/pattern-cases.ts';
import { createBucket, s3ClientFor } from '../support/s3-client.ts';

const { stop, ...moto } = await startMoto();
afterAll(stop);

async function createQueue(QueueName) {
  const sqs = new SQSClient({ ...moto, useQueueUrlAsEndpoint: false });
  return (await sqs.send(new CreateQueueCommand({ QueueName }))).QueueUrl;
}

it.each(PATTERN_CASES.map(([what, pattern, event], index) => ({ what, pattern, event, index })))(
  'judges $what as moto does',
  async ({ pattern, event, index }) => {
    const name = `case-${index}`;
    const bus = new EventBridgeClient(moto);
    const queue = new SqsQueue(await createQueue(name), moto);
    const Arn = `arn:aws:sqs:${moto.region}:${MOTO_ACCOUNT}:${name}`;
    await bus.send(new PutRuleCommand({ Name: name, EventPattern: JSON.stringify(pattern) }));
    await bus.send(new PutTargetsCommand({ Rule: name, Targets: [{ Id: 'queue', Arn }] }));
    const entry = {
      Source: event.source,
      DetailType: event['detail-type'],
      Detail: JSON.stringify(event.detail),
    };
    await bus.send(new PutEventsCommand({ Entries: [entry] }));
    await bus.send(new RemoveTargetsCommand({ Rule: name, Ids: ['queue'] }));
    await bus.send(new DeleteRuleCommand({ Name: name }));

    expect(compilePattern(pattern)(event)).toBe((await queue.depth()).waiting === 1);
  },
);

async function createStackWith(StackName, outputs) {
  const Outputs = Object.fromEntries(Object.entries(outputs).map(([key, Value]) => [key, { Value }]));
  const TemplateBody = JSON.stringify({ Resources: { Topic: { Type: 'AWS::SNS::Topic' } }, Outputs });
  await new CloudFormationClient(moto).send(new CreateStackCommand({ StackName, TemplateBody }));
}

it('finds a stack by its outputs, and diagnoses it', async () => {
  const s3 = s3ClientFor(moto.endpoint, moto.credentials);
  for (const name of ['state', 'sound', 'expiring']) await createBucket(s3, name, { versioned: true });
  await s3.send(
    new CreateBucketCommand({
      Bucket: 'far',
      CreateBucketConfiguration: { LocationConstraint: 'eu-west-1' },
    }),
  );
  const Rules = [
    {
      ID: 'tidy',
      Status: 'Enabled',
      Filter: { Prefix: '' },
      NoncurrentVersionExpiration: { NoncurrentDays: 30 },
    },
  ];
  await s3.send(
    new PutBucketLifecycleConfigurationCommand({ Bucket: 'expiring', LifecycleConfiguration: { Rules } }),
  );
  await createStackWith('Lab', {
    PackagerQueueUrl: await createQueue('packager'),
    DeadLetterQueueUrl: await createQueue('dead'),
    WatchDeadLetterQueueUrl: await createQueue('watch-dead'),
    StateBucket: 'state',
    BalerConfig: JSON.stringify({ buckets: ['sound', 'expiring', 'far'] }),
  });
  const stack = connectStack(await addressFromOutputs('Lab', moto), { clients: moto, log: () => undefined });
  const problems = async () =>
    (await examineStack(stack)).findings
      // moto never shows that a bucket sends to EventBridge, so bucket-checks.test.ts covers that.
      .filter(({ severity, check }) => severity !== 'ok' && check !== 'notifications')
      .map(({ severity, subject, check }) => `${severity} ${subject} ${check}`);
  const lasting = ['warning s3://expiring lifecycle', 'warning s3://far versioning'];

  expect(await problems()).toEqual(['error Lab sweeper', ...lasting, 'warning s3://far region']);

  const env = { AWS_ENDPOINT_URL: moto.endpoint, BALER_STACK: 'Lab' };
  const enabled = await runCli(['sources', 'enable', 'ro-crate', '--json'], { env });
  expect(enabled.json()).toEqual({ omics: false, 'ro-crate': true });
  await sweep(stack);
  await stack.deadLetters.send('{}');
  await stack.watchDeadLetters.send('{}');
  const dead = 'error Lab dead-letters';
  expect(await problems()).toEqual([dead, dead, ...lasting, 'error s3://far region']);
  expect((await runCli(['doctor'], { env })).code).toBe(1);
});

it('says what is wrong with a stack that it cannot use', async () => {
  await createStackWith('Other', { Greeting: 'hello' });
  await expect(addressFromOutputs('Other', moto)).rejects.toThrow('has no output PackagerQueueUrl');
  await expect(addressFromOutputs('Missing', moto)).rejects.toThrow('Check its name');
});

it('shows the storage classes of a dry run, and warns of waking objects', async () => {
  const s3 = s3ClientFor(moto.endpoint, moto.credentials);
  await createBucket(s3, 'tiered', { versioned: true });
  for (const [Key, StorageClass] of [
    ['runs/r1/a', 'STANDARD'],
    ['runs/r1/bb', 'INTELLIGENT_TIERING'],
  ])
    await s3.send(new PutObjectCommand({ Bucket: 'tiered', Key, Body: Key, StorageClass }));
  const run = await runCli(['pack', 's3://tiered/runs/r1/', '--dry-run'], {
    env: { AWS_ENDPOINT_URL: moto.endpoint },
  });
  expect(run.stdout).toContain('To read: 10 B in INTELLIGENT_TIERING, 9 B in STANDARD');
  expect(run.stderr).toContain('WakesTieredObjects');
});
