import { readFileSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stackConfig } from '@baler/service';
import { App, Stack } from 'aws-cdk-lib';
import { EventBus, EventField, RuleTargetInput } from 'aws-cdk-lib/aws-events';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { Construct } from 'constructs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Baler, type BalerProps } from '../../infra/index.ts';
import { ROOT } from '../support/cli.ts';
import { allows } from './harness/iam.ts';
import {
  evaluate,
  readTemplate,
  resourceOf,
  resourcesOf,
  statementsOf,
  type Template,
} from './harness/template.ts';

const KEY = 'arn:aws:kms:us-east-1:111122223333:key/1234abcd-12ab-34cd-56ef-1234567890ab';
const RUNBOOK = 'https://wiki.example.org/runbook';

let outdir: string;
let template: Template;

/** Every reference becomes its target's logical id, which is enough to compare two of them. */
function named(value: unknown) {
  return evaluate(value, (reference) =>
    reference.Ref === 'AWS::Partition' ? 'aws' : (reference.Ref ?? reference['Fn::GetAtt'][0]),
  );
}

function properties(type: string, part?: string) {
  return named(resourceOf(template, type, part).Properties);
}

beforeAll(async () => {
  outdir = await mkdtemp(join(tmpdir(), 'baler-cdk-'));
  const app = new App({ outdir });
  const stack = new Stack(app, 'Lab');
  const own = new Bucket(stack, 'Own', { eventBridgeEnabled: true });
  const baler = new Baler(new Construct(stack, 'Nested'), 'Packaging', {
    buckets: [
      's3://lab-data/',
      { name: 'paid-data', readOnly: true, requesterPays: true },
      { name: own.bucketName, notifications: false },
    ],
    kmsKeyArns: [KEY],
    sources: { omics: { enabled: true, defaults: { exclude: ['work/**'] } } },
    watchable: [`s3://${own.bucketName}/`],
    watches: [{ prefix: 's3://lab-data/novaseq' }],
    breaker: { crateMinutes: 120 },
    eventBus: 'lab',
    jobRetentionDays: 30,
    alarmEmails: ['ops@example.org'],
    runbookUrl: RUNBOOK,
  });
  baler.addRule('Edp', {
    eventBus: EventBus.fromEventBusName(stack, 'Quilt', 'quilt'),
    eventPattern: { source: ['com.quiltdata.edp'], detailType: ['package-objects-ready'] },
    input: RuleTargetInput.fromObject({
      source_prefix: `s3://${EventField.fromPath('$.detail.bucket')}/${EventField.fromPath('$.detail.prefix')}metadata.json`,
    }),
  });
  app.synth();
  template = readTemplate(outdir, 'Lab');
});

afterAll(() => rm(outdir, { recursive: true, force: true }));

describe("the construct, nested in a user's stack", () => {
  const queueId = (part: string) => resourceOf(template, 'AWS::SQS::Queue', `Queues${part}`).id;

  it('gives its outputs under their exact keys, with the configuration that the handlers get', () => {
    const outputs = named(template.Outputs);
    expect(outputs).toMatchObject({
      PackagerQueueArn: { Value: queueId('Packager') },
      PackagerQueueUrl: { Value: queueId('Packager') },
      DeadLetterQueueUrl: { Value: queueId('DeadLetters') },
      WatchDeadLetterQueueArn: { Value: resourceOf(template, 'AWS::SQS::Queue', 'WatchingDeadLetters').id },
      StateBucket: { Value: resourceOf(template, 'AWS::S3::Bucket', 'State').id },
      BalerConfig: {
        Value: properties('AWS::Lambda::Function', 'Consumer').Environment.Variables.BALER_CONFIG,
      },
    });
    expect(stackConfig.parse(JSON.parse(outputs.BalerConfig.Value))).toMatchObject({
      buckets: ['lab-data', 'paid-data', resourceOf(template, 'AWS::S3::Bucket', 'Own').id],
      requester_pays: ['paid-data'],
      breaker: { revisions: 100, minutes: 10, crate_minutes: 120, echoes: 20 },
      sources: { omics: { enabled: true, defaults: { exclude: ['work/**'] } } },
    });
  });

  it('feeds the consumer one message at a time, honours its failures and reserves no concurrency', () => {
    expect(properties('AWS::Lambda::EventSourceMapping', 'QueuesPackager')).toMatchObject({
      EventSourceArn: queueId('Packager'),
      FunctionName: resourceOf(template, 'AWS::Lambda::Function', 'Consumer').id,
      BatchSize: 1,
      FunctionResponseTypes: ['ReportBatchItemFailures'],
      ScalingConfig: { MaximumConcurrency: 8 },
    });
    expect(properties('AWS::Lambda::Function', 'Consumer')).toMatchObject({
      Timeout: 900,
      Runtime: 'nodejs24.x',
      Architectures: ['arm64'],
    });
    expect(properties('AWS::SQS::Queue', 'QueuesPackager')).toMatchObject({
      VisibilityTimeout: 5400,
      RedrivePolicy: { deadLetterTargetArn: queueId('DeadLetters'), maxReceiveCount: 5 },
    });
    expect(JSON.stringify(template)).not.toContain('ReservedConcurrentExecutions');
  });

  it('feeds the watcher in batches, and hears of ready folders on the bus that they are put on', () => {
    const watchQueue = resourceOf(template, 'AWS::SQS::Queue', 'WatchingEvents').id;
    expect(properties('AWS::Lambda::EventSourceMapping', 'Watcher')).toMatchObject({
      EventSourceArn: watchQueue,
      BatchSize: 1000,
      MaximumBatchingWindowInSeconds: 20,
      FunctionResponseTypes: ['ReportBatchItemFailures'],
    });
    const objects = properties('AWS::Events::Rule', 'WatchedObjects1');
    expect(objects.EventBusName).toBeUndefined();
    expect(objects).toMatchObject({
      EventPattern: { detail: { bucket: { name: [resourceOf(template, 'AWS::S3::Bucket', 'Own').id] } } },
      Targets: [{ Arn: watchQueue, DeadLetterConfig: { Arn: queueId('RuleDeadLetters') } }],
    });
    expect(properties('AWS::Events::Rule', 'WatchedFolder2')).toMatchObject({
      EventBusName: 'lab',
      EventPattern: { detail: { bucket: ['lab-data'], prefix: [{ prefix: 'novaseq/' }] } },
      Targets: [{ Arn: queueId('Packager') }],
    });
  });

  it('runs the sweeper each minute, with no retries', () => {
    expect(properties('AWS::Events::Rule', 'SweeperSchedule')).toMatchObject({
      ScheduleExpression: 'rate(1 minute)',
      Targets: [{ Arn: resourceOf(template, 'AWS::Lambda::Function', 'Sweeper').id }],
    });
    expect(properties('AWS::Lambda::Permission', 'SweeperSchedule')).toMatchObject({
      Principal: 'events.amazonaws.com',
      SourceArn: resourceOf(template, 'AWS::Events::Rule', 'SweeperSchedule').id,
    });
    expect(properties('AWS::Lambda::EventInvokeConfig', 'Sweeper').MaximumRetryAttempts).toBe(0);
  });

  it.each(['OmicsRule', 'RoCrateRule'])('keeps %s on whatever its toggle, passing whole events', (rule) => {
    const { State, Targets } = properties('AWS::Events::Rule', rule);
    expect(State).toBe('ENABLED');
    expect(resourceOf(template, 'AWS::Events::Rule', rule).DependsOn).toEqual(
      ['Packager', 'RuleDeadLetters'].map(
        (queue) => resourceOf(template, 'AWS::SQS::QueuePolicy', `Queues${queue}`).id,
      ),
    );
    expect(Targets).toEqual([
      { Id: 'Target0', Arn: queueId('Packager'), DeadLetterConfig: { Arn: queueId('RuleDeadLetters') } },
    ]);
  });

  it("makes a custom rule with Quilt's input template, which moto cannot apply", () => {
    const { EventBusName, Targets } = properties('AWS::Events::Rule', 'CustomEdp');
    expect(EventBusName).toBe('quilt');
    expect(Targets).toMatchObject([
      { Arn: queueId('Packager'), DeadLetterConfig: { Arn: queueId('RuleDeadLetters') } },
    ]);
    expect(Targets[0].InputTransformer).toEqual({
      InputPathsMap: { 'detail-bucket': '$.detail.bucket', 'detail-prefix': '$.detail.prefix' },
      InputTemplate: '{"source_prefix":"s3://<detail-bucket>/<detail-prefix>metadata.json"}',
    });
  });

  it('merges notifications, on the buckets that ask for them', () => {
    const ours = resourcesOf(template, 'Custom::S3BucketNotifications').filter(({ id }) =>
      id.includes('Packaging'),
    );
    expect(ours.map(({ Properties }) => Properties)).toMatchObject([
      { BucketName: 'lab-data', Managed: false, SkipDestinationValidation: true },
    ]);
  });

  it('deletes nothing whose deletion could block a rollback, an update or its own removal', () => {
    const kept = [
      resourceOf(template, 'Custom::S3BucketNotifications', 'Packaging'),
      resourceOf(template, 'AWS::S3::Bucket', 'State'),
    ];
    expect(kept.map(({ DeletionPolicy }) => DeletionPolicy)).toEqual(['Retain', 'Retain']);
  });

  it.each(['TooManyRequests', 'CodeArtifactUserPending', 'ResourceNotReady'])(
    "waits out Lambda's %s in every task of a large job",
    (refusal) => {
      const { States } = JSON.parse(properties('AWS::StepFunctions::StateMachine').DefinitionString);
      const { HashShard } = States.Hash.ItemProcessor.States;
      for (const { Retry } of [States.List, States.Finish, States.Close, HashShard]) {
        const retrier = Retry.find(({ ErrorEquals }) => ErrorEquals.includes(`Lambda.${refusal}Exception`));
        expect(retrier.MaxAttempts).toBeGreaterThanOrEqual(20);
      }
    },
  );

  it('expires job records and scratch, and never settings or open jobs', () => {
    const expiring = properties('AWS::S3::Bucket', 'State').LifecycleConfiguration.Rules.filter(
      (rule) => rule.ExpirationInDays,
    );
    expect(Object.fromEntries(expiring.map((rule) => [rule.Prefix, rule.ExpirationInDays]))).toEqual({
      'jobs/': 30,
      'finished/': 30,
      'windows/': 30,
      'parked/': 30,
      'work/': 7,
    });
  });

  it('lets the consumer use a key, through S3 only', () => {
    const statements = named(statementsOf(template, resourceOf(template, 'AWS::IAM::Role', 'Consumer').id));
    const via = (action: string, service: string) =>
      allows(statements, {
        action,
        resource: KEY,
        context: { 'kms:ViaService': `${service}.us-east-1.amazonaws.com` },
      });
    expect([via('kms:Decrypt', 's3'), via('kms:GenerateDataKey', 's3'), via('kms:Decrypt', 'ssm')]).toEqual([
      true,
      true,
      false,
    ]);
  });

  it.each([
    ['Sender', 's3:GetObject', 'STATE/jobs/1.json', true],
    ['Sender', 's3:PutObject', 'STATE/settings/sources.json', false],
    ['Sender', 's3:GetObject', 'arn:aws:s3:::lab-data/runs/a', false],
    ['Operator', 's3:PutObject', 'STATE/settings/sources.json', true],
    ['Operator', 's3:GetObjectVersion', 'arn:aws:s3:::lab-data/runs/a', true],
    ['Operator', 's3:PutObject', 'arn:aws:s3:::lab-data/.quilt/packages/a', false],
  ])('lets the %s policy use %s on %s: %s', (who, action, target, answer) => {
    const resource = target.replace('STATE', resourceOf(template, 'AWS::S3::Bucket', 'State').id);
    const statements = named(statementsOf(template, resourceOf(template, 'AWS::IAM::ManagedPolicy', who).id));
    expect(allows(statements, { action, resource })).toBe(answer);
  });

  it('has no trace of the indexer once the search index is turned off', () => {
    const ids = (searchIndex) =>
      new Baler(new Stack(new App({ outdir })), 'Baler', { buckets: ['lab-data'], searchIndex }).node
        .findAll()
        .filter(({ node }) => /index/i.test(node.path));
    expect([ids(undefined).length > 0, ids(false)]).toEqual([true, []]);
  });

  it('links each alarm to a runbook entry of its own, and notifies the topic', () => {
    const alarms = resourcesOf(template, 'AWS::CloudWatch::Alarm').map(({ Properties }) => named(Properties));
    const links = alarms.map(({ AlarmDescription }) => AlarmDescription.split(`Runbook: ${RUNBOOK}#`)[1]);
    const entries = readFileSync(join(ROOT, 'docs/runbook.md'), 'utf8').match(/(?<=^### ).+/gm) ?? [];

    expect(links.toSorted()).toEqual(
      entries.map((heading) => heading.toLowerCase().replaceAll(' ', '-')).sort(),
    );
    expect(links).toEqual(
      expect.arrayContaining(['dead-letters', 'failed-jobs', 'failed-rule-deliveries', 'queue-age']),
    );
    const topic = resourceOf(template, 'AWS::SNS::Topic').id;
    for (const { AlarmActions } of alarms) expect(AlarmActions).toEqual([topic]);
    const { Statement } = properties('AWS::SNS::TopicPolicy').PolicyDocument;
    const context = { 'aws:SourceAccount': 'AWS::AccountId' };
    expect(
      allows(Statement, {
        service: 'cloudwatch.amazonaws.com',
        action: 'sns:Publish',
        resource: topic,
        context,
      }),
    ).toBe(true);
    expect(properties('AWS::SNS::Subscription').Endpoint).toBe('ops@example.org');
  });

  it("shows every function's errors on the dashboard", () => {
    const { widgets } = JSON.parse(properties('AWS::CloudWatch::Dashboard').DashboardBody);
    const { query } = widgets.find(({ type }) => type === 'log').properties;
    const groups = resourcesOf(template, 'AWS::Logs::LogGroup').map(({ id }) => id);
    expect(groups).toHaveLength(6);
    expect(query.match(/(?<=SOURCE ')[^']+/g).sort()).toEqual(groups.sort());
  });

  it('documents every output', () => {
    const page = readFileSync(join(ROOT, 'docs/deployment.md'), 'utf8');
    expect(Object.keys(template.Outputs).filter((key) => !page.includes(`\`${key}\``))).toEqual([]);
  });
});

describe('a stack that AWS would refuse', () => {
  const manyBuckets = (count: number) =>
    Array.from({ length: count }, (_, index) => `${index}`.padStart(30, 'lab-data-'));

  function problemsOf(props: BalerProps): string {
    const baler = new Baler(new Stack(new App({ outdir })), 'Baler', props);
    return baler.node
      .findAll()
      .flatMap(({ node }) => node.validate())
      .join('\n');
  }

  it('is not one with the 30 buckets that the docs promise', () => {
    expect(problemsOf({ buckets: manyBuckets(30), kmsKeyArns: [KEY] })).toBe('');
  });

  it('is refused at synthesis, with each limit that it breaks', () => {
    const problems = problemsOf({ buckets: manyBuckets(120) });
    expect(problems).toMatch(/Lambda's environment may hold 4096 bytes, and this needs about \d+\. Set long/);
    expect(problems).toMatch(/rule's pattern may hold 2048 bytes/);
    expect(problems).toMatch(/managed policy may hold 6144 bytes/);
  });

  it.each([
    [{ watchable: ['s3://elsewhere/'] }, 'until its bucket is in "buckets"'],
    [{ watches: [{ prefix: 's3://lab-data/a/' }, { prefix: 's3://lab-data/' }] }, 'overlaps the watch on'],
    [{ watches: [{ prefix: 's3://lab-data/a/b/c/' }] }, 'already 3 deep'],
  ])('is not made from %j', (props, reason) => {
    expect(() => problemsOf({ buckets: ['lab-data'], ...props })).toThrow(reason);
  });

  it('cannot hold two, whose outputs would clash', () => {
    const stack = new Stack(new App({ outdir }));
    new Baler(stack, 'First', { buckets: ['lab-data'] });
    expect(() => new Baler(stack, 'Second', { buckets: ['lab-data'] })).toThrow(
      /already has a Baler, Default\/First/,
    );
  });
});
