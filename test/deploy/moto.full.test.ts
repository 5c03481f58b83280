import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import {
  CreateEventBusCommand,
  EventBridgeClient,
  PutEventsCommand,
  PutRuleCommand,
  PutTargetsCommand,
} from '@aws-sdk/client-eventbridge';
import {
  DeleteObjectCommand,
  GetBucketNotificationConfigurationCommand,
  GetObjectCommand,
  ListObjectsV2Command,
  PutBucketNotificationConfigurationCommand,
  PutObjectCommand,
  type S3Client,
} from '@aws-sdk/client-s3';
import { SNSClient, SubscribeCommand } from '@aws-sdk/client-sns';
import { CreateQueueCommand, SQSClient } from '@aws-sdk/client-sqs';
import { SqsQueue } from '@baler/aws/sqs';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { runCli } from '../support/cli.ts';
import { MOTO_ACCOUNT, MOTO_REGION, type Moto, startMoto } from '../support/moto.ts';
import { type Quilt3, startQuilt3 } from '../support/quilt3.ts';
import { createBucket, s3ClientFor } from '../support/s3-client.ts';
import { type Deployment, deploy, STACK_NAME } from './harness/deployment.ts';
import { allows } from './harness/iam.ts';
import { type Json, resourceOf } from './harness/template.ts';

const LAB = 'lab-data';
const UNVERSIONED = 'lab-scratch';
const READ_ONLY = 'public-runs';
const OTHER = 'not-of-this-stack';
const sqsArn = (name: string) => `arn:aws:sqs:${MOTO_REGION}:${MOTO_ACCOUNT}:${name}`;
const EARLIER_NOTIFICATION = {
  Id: 'thumbnails',
  QueueArn: sqsArn('thumbnails'),
  Events: ['s3:ObjectRemoved:*' as const],
};

let moto: Moto;
let stack: Deployment;
let s3: S3Client;
let bus: EventBridgeClient;
let quilt3: Quilt3;
let queue: SqsQueue;
let outcomes: SqsQueue;
let notices: SqsQueue;

beforeAll(async () => {
  moto = await startMoto({ VALIDATE_LAMBDA_S3: 'false' });
  s3 = s3ClientFor(moto.endpoint, moto.credentials);
  bus = new EventBridgeClient(moto);
  for (const name of [LAB, UNVERSIONED, READ_ONLY, OTHER])
    await createBucket(s3, name, { versioned: name === LAB });
  await createQueue('thumbnails');
  const NotificationConfiguration = { QueueConfigurations: [EARLIER_NOTIFICATION] };
  await s3.send(new PutBucketNotificationConfigurationCommand({ Bucket: LAB, NotificationConfiguration }));
  outcomes = await createQueue('outcomes');
  await addRule('outcomes', { source: ['baler', 'com.quiltdata'] }, sqsArn('outcomes'));
  notices = await createQueue('notices');
  [quilt3, stack] = await Promise.all([
    startQuilt3(moto),
    deploy(moto, {
      buckets: [LAB, UNVERSIONED, { name: READ_ONLY, readOnly: true }],
      sources: {
        omics: { enabled: true, settle_seconds: 2 },
        'ro-crate': { enabled: true, settle_seconds: 0 },
      },
      packageRevisionEvents: true,
      failureEmails: [],
      watchable: [`s3://${LAB}/confocal/`],
      watches: [{ prefix: `s3://${LAB}/novaseq/`, sentinel: 'CopyComplete.txt', quiet_seconds: 1 }],
    }),
  ]);
  queue = new SqsQueue(stack.outputs.PackagerQueueUrl, moto);
  const subscription = {
    TopicArn: stack.outputs.FailureTopicArn,
    Protocol: 'sqs',
    Endpoint: sqsArn('notices'),
  };
  await new SNSClient(moto).send(new SubscribeCommand(subscription));
});

afterAll(async () => {
  await Promise.all([stack?.stop(), quilt3?.stop()]);
  await moto?.stop();
});

afterEach(() => {
  expect(takeDenials(), 'calls that the synthesised policies do not allow').toEqual([]);
});

let judged = 0;
function takeDenials(): string[] {
  const calls = stack.calls.slice(judged);
  judged = stack.calls.length;
  return calls.filter(({ allowed }) => !allowed).map(({ action, resource }) => `${action} ${resource}`);
}

async function createQueue(QueueName: string): Promise<SqsQueue> {
  const { QueueUrl } = await new SQSClient(moto).send(new CreateQueueCommand({ QueueName }));
  return new SqsQueue(`${QueueUrl}`, moto);
}

async function addRule(Name: string, pattern: object, Arn: string, EventBusName?: string): Promise<string> {
  const { RuleArn } = await bus.send(
    new PutRuleCommand({ Name, EventBusName, EventPattern: JSON.stringify(pattern) }),
  );
  await bus.send(new PutTargetsCommand({ Rule: Name, EventBusName, Targets: [{ Id: 'queue', Arn }] }));
  return `${RuleArn}`;
}

async function put(Key: string, Body = Key, Bucket = LAB): Promise<void> {
  await s3.send(new PutObjectCommand({ Bucket, Key, Body }));
}

async function putEvent(
  Source: string,
  DetailType: string,
  detail: object,
  EventBusName?: string,
): Promise<void> {
  await bus.send(
    new PutEventsCommand({ Entries: [{ Source, DetailType, Detail: JSON.stringify(detail), EventBusName }] }),
  );
}

async function text(Bucket: string, Key: string): Promise<string> {
  return `${await (await s3.send(new GetObjectCommand({ Bucket, Key }))).Body?.transformToString()}`;
}

async function takeAll(from: SqsQueue): Promise<Json[]> {
  const deliveries = await from.receive({ maxMessages: 10, waitSeconds: 0, visibilitySeconds: 900 });
  await Promise.all(deliveries.map(({ receipt }) => from.acknowledge(receipt)));
  const bodies = deliveries.map(({ message }) => JSON.parse(message.body));
  return bodies.length === 0 ? [] : [...bodies, ...(await takeAll(from))];
}

async function stateOf(jobId: string): Promise<Json> {
  return JSON.parse(await text(stack.outputs.StateBucket, `jobs/${jobId}.json`)).state;
}

/** Runs the one message in the queue, and the sweeper until its job has ended. */
async function result(): Promise<Json> {
  const [jobId, ...others] = await stack.drain();
  expect(others).toEqual([]);
  const sweeper = await stack.lambda('Sweeper');
  const advance = async () => {
    await sweeper.invoke({});
    await stack.drain();
    return (await stateOf(jobId)).kind;
  };
  await expect.poll(advance, { timeout: 30_000, interval: 500 }).toBe('finished');
  return { ...(await stateOf(jobId)).result, jobId };
}

async function send(request: object): Promise<Json> {
  await queue.send(JSON.stringify(request));
  return result();
}

/** Gives the package's logical keys, once quilt3 has installed and verified it. */
async function verified({ registry, name, top_hash }: Json): Promise<string[]> {
  const { topHash, entries } = await quilt3.browse({ registry, name });
  expect(topHash).toBe(top_hash);
  const folder = await quilt3.install({ registry, name });
  expect(await quilt3.verify({ registry, name }, folder)).toBe(true);
  for (const { logicalKey } of entries)
    expect(await readFile(join(folder, logicalKey), 'utf8')).toContain(logicalKey);
  return entries.map(({ logicalKey }) => logicalKey);
}

describe('the deployed stack', () => {
  it("turns on a bucket's EventBridge notifications and keeps its others", async () => {
    const notificationsOf = (Bucket: string) =>
      s3.send(new GetBucketNotificationConfigurationCommand({ Bucket }));
    expect(await notificationsOf(LAB)).toMatchObject({ QueueConfigurations: [EARLIER_NOTIFICATION] });
    await put('x/ro-crate-metadata.json', '{}', READ_ONLY);
    await put('x/ro-crate-metadata.json', '{}', UNVERSIONED);
    expect((await takeAll(queue)).map(({ detail }) => detail.bucket.name)).toEqual([UNVERSIONED]);
  });

  it.each([
    ['my/s3/folder/', 'my_s3/folder'],
    ['run 1+2/50%/', expect.any(String)],
    ['runs/say "hi"/', expect.any(String)],
  ])('packages %s when its crate is uploaded', async (folder, name) => {
    await put(`${folder}counts.csv`);
    await put(`${folder}ro-crate-metadata.json`, '{"@graph": [{"@id": "ro-crate-metadata.json"}]}');
    const job = await result();
    expect(job).toMatchObject({ status: 'created', registry: LAB, name });
    expect(await verified(job)).toEqual(['counts.csv', 'ro-crate-metadata.json']);
  });

  it('packages a HealthOmics run after its settle time, without its sibling, and announces it', async () => {
    await takeAll(outcomes);
    await put('omics-quilt/3395667/out/calls.vcf');
    await put('omics-quilt/33956670/out/other.vcf');
    const run = { status: 'COMPLETED', runId: '3395667', runName: 'trio', workflowId: '42' };
    await putEvent('aws.omics', 'Run Status Change', {
      ...run,
      runOutputUri: `s3://${LAB}/omics-quilt/3395667`,
    });
    const job = await result();

    expect(job).toMatchObject({ status: 'created', name: 'omics-quilt/3395667' });
    expect(await verified(job)).toEqual(['out/calls.vcf']);
    const [header] = (await text(LAB, `.quilt/packages/${job.top_hash}`)).split('\n');
    expect(JSON.parse(header).user_meta.omics).toEqual({
      run_id: '3395667',
      run_name: 'trio',
      workflow_id: '42',
    });
    expect(await takeAll(outcomes)).toMatchObject([
      {
        source: 'baler',
        'detail-type': 'package-created',
        detail: { job_id: job.jobId, top_hash: job.top_hash },
      },
      { source: 'com.quiltdata', 'detail-type': 'package-revision', detail: { topHash: job.top_hash } },
    ]);
  });

  it('takes a whole event from a custom rule on another bus', async () => {
    await bus.send(new CreateEventBusCommand({ Name: 'quilt' }));
    const pattern = { source: ['com.quiltdata.edp'], 'detail-type': ['package-objects-ready'] };
    const ruleArn = await addRule('edp', pattern, stack.outputs.PackagerQueueArn, 'quilt');
    await put('instrument/run-7/reads.fastq');
    await putEvent(
      'com.quiltdata.edp',
      'package-objects-ready',
      { version: '0.1', bucket: LAB, prefix: 'instrument/run-7/' },
      'quilt',
    );
    expect(await verified(await result())).toEqual(['reads.fastq']);

    // moto enforces no queue policy, so the template's is evaluated here.
    for (const [part, resource] of [
      ['Packager', stack.outputs.PackagerQueueArn],
      ['RuleDeadLetters', stack.outputs.RuleDeadLetterQueueArn],
    ]) {
      const { Statement } = stack.resolve(
        resourceOf(stack.template, 'AWS::SQS::QueuePolicy', `Queues${part}`).Properties.PolicyDocument,
      );
      const admits = (arn: string) =>
        allows(Statement, {
          service: 'events.amazonaws.com',
          action: 'sqs:SendMessage',
          resource,
          context: { 'aws:SourceArn': arn },
        });
      expect(admits(ruleArn)).toBe(true);
      expect(admits(ruleArn.replace(MOTO_ACCOUNT, '999999999999'))).toBe(false);
    }
  });

  it('revises a package from an unversioned bucket, and finds a repeat unchanged', async () => {
    const request = { source_prefix: `s3://${UNVERSIONED}/runs/r1/`, metadata_uri: 'meta.json' };
    await put('runs/r1/meta.json', '{"file": "meta.json"}', UNVERSIONED);
    expect((await send(request)).status).toBe('created');
    await put('runs/r1/late.txt', undefined, UNVERSIONED);
    expect(await verified(await send(request))).toEqual(['late.txt', 'meta.json']);
    expect(await send(request)).toMatchObject({ status: 'unchanged', bytes_read: 0 });
  });

  it('packages a read-only bucket into a registry of the stack', async () => {
    await put('runs/r2/a.txt', undefined, READ_ONLY);
    expect(
      await verified(await send({ source_prefix: `s3://${READ_ONLY}/runs/r2/`, registry: LAB })),
    ).toEqual(['a.txt']);
  });

  it.each([
    { source_prefix: `s3://${OTHER}/runs/r1/`, registry: LAB },
    { source_prefix: `s3://${LAB}/my/s3/folder/`, registry: OTHER },
    { source_prefix: `s3://${LAB}/my/s3/folder/`, metadata_uri: `s3://${OTHER}/meta.json` },
  ])('refuses another bucket without a call to it: %j', async (request) => {
    expect(await send(request)).toMatchObject({ status: 'failed', error: { code: 'BucketNotAllowed' } });
  });

  it('has told of the first of those failures, in the form that a chat channel takes', async () => {
    const [{ Subject, Message }, ...later] = await takeAll(notices);
    expect([Subject, later]).toEqual([`Baler: 1 job failed in ${STACK_NAME}`, []]);
    expect(JSON.parse(Message)).toMatchObject({
      version: '1.0',
      source: 'custom',
      content: {
        description: expect.stringMatching(
          /^```\nFolder: +"s3:\/\/not-of-this-stack.*BucketNotAllowed.*baler retry .*```$/s,
        ),
      },
    });
  });

  it('logs the job id and no metadata, and writes the metrics that the alarms read', async () => {
    const job = await send({
      source_prefix: `s3://${LAB}/my/s3/folder/`,
      package_name: 'logs/checked',
      metadata: { patient: 'Private-7' },
    });
    await send({ source_prefix: `s3://${LAB}/no/such/folder/` });
    const consumer = await stack.lambda('Consumer');
    const { Namespace, MetricName, Dimensions } = stack.resolve(
      resourceOf(stack.template, 'AWS::CloudWatch::Alarm', 'failedjobs').Properties,
    );
    const metric = consumer.logLines().find((line) => line._aws && MetricName in line);

    expect(Dimensions).toEqual([{ Name: 'Stack', Value: STACK_NAME }]);
    expect(metric).toMatchObject({
      Stack: STACK_NAME,
      _aws: { CloudWatchMetrics: [{ Namespace, Dimensions: [['Stack']] }] },
    });
    expect(consumer.logLines()).toContainEqual(expect.objectContaining({ job_id: job.jobId }));
    expect(JSON.stringify(consumer.logLines())).not.toContain('Private-7');
  });
});

describe('the commands', () => {
  async function run(policy: string, ...args: string[]): Promise<Json> {
    const finished = await runCli([...args, '--stack', STACK_NAME, '--json'], {
      env: stack.envOf('ManagedPolicy', policy),
    });
    expect(finished.stdout, finished.stderr).not.toBe('');
    return finished.json();
  }

  it("send a request and read its job with only the sender's policy", async () => {
    await put('sent/r1/a.txt');
    const { job_id } = await run('Sender', 'send', `s3://${LAB}/sent/r1`);
    await stack.drain();
    expect(await run('Sender', 'job', job_id)).toMatchObject({ status: 'created', name: 'sent/r1' });
  });

  it("toggle a source, retry a job and examine the stack with only the operator's policy", async () => {
    expect(await run('Operator', 'sources', 'disable', 'ro-crate')).toEqual({
      omics: true,
      'ro-crate': false,
    });
    await put('toggled/r1/ro-crate-metadata.json');
    const [jobId] = await stack.drain();
    expect(await run('Operator', 'jobs', '--status', 'ignored')).toMatchObject([{ id: jobId }]);
    await run('Operator', 'sources', 'enable', 'ro-crate');
    await run('Operator', 'retry', jobId);
    await stack.drain();
    expect(await stateOf(jobId)).toMatchObject({ result: { status: 'created' } });

    await run('Operator', 'doctor');
    expect(stack.calls).toContainEqual(
      expect.objectContaining({
        caller: expect.stringContaining('Operator'),
        action: 's3:GetBucketNotification',
      }),
    );
  });
});

describe('a partner', () => {
  it("is given policies that admit each call that the stack's roles made to its bucket, and no write", async () => {
    const env = stack.envOf('ManagedPolicy', 'Operator');
    const reader = `arn:aws:iam::${MOTO_ACCOUNT}:role/Lab`;
    const run = await runCli(
      [
        'partner-policy',
        READ_ONLY,
        '--account',
        '444455556666',
        '--reader',
        reader,
        '--stack',
        STACK_NAME,
        '--json',
      ],
      { env },
    );
    const { bucket_policy, event_rule, admit_events, warnings } = run.json();
    const admits = (role, access) =>
      allows(
        bucket_policy.Statement.filter(({ Principal }) => Principal.AWS.includes(role)).map(
          ({ Principal: _, ...rest }) => rest,
        ),
        access,
      );
    const made = stack.calls.filter(
      ({ caller, resource }) => caller.includes('Consumer') && resource.includes(`:::${READ_ONLY}`),
    );
    const object = `arn:aws:s3:::${READ_ONLY}/runs/r2/a.txt`;

    expect(admits(reader, { action: 's3:GetObjectVersion', resource: object })).toBe(true);
    expect(made.length).toBeGreaterThan(1);
    expect(made.filter((call) => !admits(stack.outputs.ConsumerRoleArn, call))).toEqual([]);
    expect(admits(stack.outputs.ConsumerRoleArn, { action: 's3:PutObject', resource: object })).toBe(false);
    expect(
      admits(stack.outputs.SweeperRoleArn, {
        action: 's3:ListBucket',
        resource: `arn:aws:s3:::${READ_ONLY}`,
      }),
    ).toBe(true);
    expect(admits(stack.outputs.SweeperRoleArn, { action: 's3:GetObject', resource: object })).toBe(false);
    expect([admit_events, warnings]).toEqual([expect.stringContaining('--principal 444455556666'), []]);

    const { EventPattern, Targets } = event_rule.Resources.Rule.Properties;
    expect(Targets[0].Arn).toBe(`arn:aws:events:${MOTO_REGION}:${MOTO_ACCOUNT}:event-bus/default`);
    const forwarded = await createQueue('forwarded');
    await addRule('partner', EventPattern, sqsArn('forwarded'));
    for (const name of [READ_ONLY, OTHER])
      await putEvent('aws.s3', 'Object Created', { bucket: { name }, object: { key: 'a' } });
    expect(await takeAll(forwarded)).toMatchObject([{ detail: { bucket: { name: READ_ONLY } } }]);
  });
});

describe('the indexer', () => {
  it('hears of a new revision, and leaves an index that a search finds whole', async () => {
    const { id } = resourceOf(stack.template, 'AWS::SQS::Queue', 'IndexingChanges');
    await takeAll(new SqsQueue(stack.resolve({ Ref: id }), moto));
    await put('indexed/r1/S12.bam');
    await send({ source_prefix: `s3://${LAB}/indexed/r1/` });
    expect(await stack.drain('IndexingChanges', 'Indexer')).not.toEqual([]);

    const env = stack.envOf('ManagedPolicy', 'Operator');
    const found = await runCli(['find', `s3://${LAB}`, '--file', 'S12.*', '--json'], { env });
    expect([found.json(), found.stderr]).toMatchObject([[{ name: 'indexed/r1' }], '']);
    expect(await stack.drain('IndexingChanges', 'Indexer')).toEqual([]);
  });

  it('looks at every registry once a day', async () => {
    const { Properties } = resourceOf(stack.template, 'AWS::Events::Rule', 'IndexingSchedule');
    const { ScheduleExpression, Targets } = stack.resolve(Properties);
    const Records = [{ messageId: 'daily', body: Targets[0].Input }];
    expect(await (await stack.lambda('Indexer')).invoke({ Records })).toEqual({ batchItemFailures: [] });
    expect(ScheduleExpression).toBe('rate(1 day)');
    expect(await text(UNVERSIONED, '.quilt/baler/index/record/index.json')).toContain('entries/');
  });
});

describe('the watches', () => {
  // A role that may list only some prefixes is refused HeadBucket, and takes the bucket's region from the refusal.
  afterEach(() => {
    const denied = stack.calls.slice(judged).filter(({ allowed }) => !allowed);
    for (const call of denied) {
      expect(call).toMatchObject({
        caller: expect.stringMatching(/Watcher|Sweeper/),
        action: 's3:ListBucket',
        context: { 's3:prefix': [] },
      });
    }
    expect(new Set(denied.map(({ caller }) => caller)).size).toBe(takeDenials().length);
  });

  async function foldAndSweep(): Promise<string[]> {
    await stack.drain('WatchingEvents', 'Watcher');
    await (await stack.lambda('Sweeper')).invoke({});
    return stack.drain();
  }

  async function nextResult(): Promise<Json> {
    const jobIds: string[] = [];
    await expect
      .poll(async () => jobIds.push(...(await foldAndSweep())), { timeout: 30_000, interval: 500 })
      .toBe(1);
    return (await stateOf(jobIds[0])).result;
  }

  async function operate(...args: string[]): Promise<Json> {
    const env = stack.envOf('ManagedPolicy', 'Operator');
    return (await runCli([...args, '--stack', STACK_NAME, '--json'], { env })).json();
  }

  it("package a declared sequencer's run once its sentinel has come", async () => {
    await put('novaseq/run 1+2/RTAComplete.txt');
    const waitingFor = async () => {
      expect(await foldAndSweep()).toEqual([]);
      return (await operate('watch', 'ls'))[0].pending[0]?.waiting_for;
    };
    await expect.poll(waitingFor, { timeout: 60_000, interval: 500 }).toBe('sentinel');
    await put('novaseq/run 1+2/CopyComplete.txt');
    expect(await verified(await nextResult())).toEqual(['CopyComplete.txt', 'RTAComplete.txt']);
  });

  it("are added and backfilled with only the operator's policy, inside what is watchable", async () => {
    await put('confocal/old/a.czi');
    await stack.drain('WatchingEvents', 'Watcher');
    expect((await operate('watch', 'add', `s3://${LAB}/runs/`)).error.message).toContain(
      'outside the prefixes',
    );
    await operate('watch', 'add', `s3://${LAB}/confocal/`, '--quiet', '1');
    await put('confocal/new/a.czi');
    expect(await nextResult()).toMatchObject({ status: 'created', name: 'confocal/new' });
    await operate('backfill', `s3://${LAB}/confocal/`, '--depth', '2');
    expect(await result()).toMatchObject({ status: 'created', name: 'confocal/old' });
  });

  it('hear nothing from another prefix', async () => {
    await put('unwatched/r1/a.txt');
    expect(await stack.drain('WatchingEvents', 'Watcher')).toEqual([]);
  });
});

describe('the rules', () => {
  const runOutputUri = `s3://${LAB}/runs/1`;

  it.each([
    ['Run Status Change', { status: 'COMPLETED', runOutputUri }, 1],
    ['Run Status Change', { status: 'COMPLETED' }, 1],
    ['Run Status Change', { status: 'RUNNING', runOutputUri }, 0],
    ['Run Status Change', { status: 'FAILED', runOutputUri }, 0],
    ['Task Status Change', { status: 'COMPLETED', runOutputUri }, 0],
  ])('pass on %s %j %i times', async (type, detail, times) => {
    await putEvent('aws.omics', type, detail);
    expect(await takeAll(queue)).toHaveLength(times);
  });

  it.each([
    ['ro-crate-metadata.json', LAB, 1],
    ['a/ro-crate-metadata.json', LAB, 1],
    ['a/ro-crate-metadata.json', OTHER, 0],
    ['old-ro-crate-metadata.json', LAB, 0],
    ['a/old-ro-crate-metadata.json', LAB, 0],
    ['a/ro-crate-metadata.json.bak', LAB, 0],
    ['.quilt/named_packages/a/b/latest', LAB, 0],
  ])('pass on %s in %s %i times', async (key, name, times) => {
    await putEvent('aws.s3', 'Object Created', { bucket: { name }, object: { key } });
    expect(await takeAll(queue)).toHaveLength(times);
  });

  it('leave a crate under .quilt/ to the consumer, which makes no job of it', async () => {
    await put('.quilt/x/ro-crate-metadata.json');
    const [messageId] = await stack.drain();
    expect(messageId).toBeDefined();
    await expect(stateOf(messageId)).rejects.toMatchObject({ name: 'NoSuchKey' });
  });
});

describe('the policies', () => {
  function s3As(...holder: Parameters<Deployment['envOf']>): S3Client {
    const env = stack.envOf(...holder);
    return s3ClientFor(env.AWS_ENDPOINT_URL, {
      accessKeyId: env.AWS_ACCESS_KEY_ID,
      secretAccessKey: 'unused',
    });
  }

  it('were asked about the calls of both handlers', () => {
    const actionsOf = (role: string) => [
      ...new Set(stack.calls.filter(({ caller }) => caller.includes(role)).map(({ action }) => action)),
    ];
    const reads = ['s3:ListBucket', 's3:ListBucketVersions', 's3:GetObject', 's3:GetObjectVersion'];
    expect(actionsOf('Consumer')).toEqual(
      expect.arrayContaining([...reads, 's3:PutObject', 's3:DeleteObject', 'events:PutEvents']),
    );
    expect(actionsOf('Sweeper')).toEqual(
      expect.arrayContaining(['s3:ListBucket', 's3:PutObject', 'sqs:SendMessage']),
    );
  });

  it.each(['Sweeper', 'Watcher'])('let the %s list only what is watchable', async (role) => {
    const list = (Prefix: string) =>
      s3As('Role', role).send(new ListObjectsV2Command({ Bucket: LAB, Prefix }));
    expect((await list('confocal/new/')).KeyCount).toBe(1);
    await expect(list('my/')).rejects.toMatchObject({ name: 'AccessDenied' });
    expect(takeDenials()).toEqual([`s3:ListBucket arn:aws:s3:::${LAB}`]);
  });

  it.each([
    ['Consumer', '.quilt/named_packages/removed/package/1767225600'],
    ['Indexer', '.quilt/baler/index/entries/replaced.parquet'],
  ])('let the %s delete %s', async (role, Key) => {
    await s3As('Role', role).send(new DeleteObjectCommand({ Bucket: LAB, Key }));
    expect(takeDenials()).toEqual([]);
  });

  it.each([
    ['Consumer', 'write', LAB, 'my/s3/folder/counts.csv'],
    ['Consumer', 'write', LAB, 'my/.quilt/packages/x'],
    ['Consumer', 'write', LAB, '.quilt-not/x'],
    ['Consumer', 'write', READ_ONLY, '.quilt/packages/x'],
    ['Consumer', 'read', OTHER, 'x'],
    ['Consumer', 'delete', LAB, '.quilt/packages/x'],
    ['Consumer', 'delete', LAB, '.quilt/baler/heads/my_s3/folder.json'],
    ['Consumer', 'delete', LAB, 'my/s3/folder/counts.csv'],
    ['Consumer', 'delete', LAB, '.quilt/baler/index/record/index.json'],
    ['Indexer', 'read', LAB, 'my/s3/folder/counts.csv'],
    ['Indexer', 'write', LAB, '.quilt/packages/x'],
    ['Indexer', 'delete', LAB, '.quilt/named_packages/my_s3/folder/latest'],
    ['Sweeper', 'read', LAB, 'my/s3/folder/counts.csv'],
    ['Sweeper', 'write', LAB, '.quilt/packages/x'],
    ['Sweeper', 'read', LAB, 'confocal/new/a.czi'],
    ['Watcher', 'read', LAB, 'confocal/new/a.czi'],
    ['Watcher', 'write', LAB, 'confocal/new/a.czi'],
  ])('do not let the %s %s s3://%s/%s', async (role, verb, Bucket, Key) => {
    const client = s3As('Role', role);
    const attempts = {
      read: () => client.send(new GetObjectCommand({ Bucket, Key })),
      write: () => client.send(new PutObjectCommand({ Bucket, Key, Body: 'overwritten' })),
      delete: () => client.send(new DeleteObjectCommand({ Bucket, Key })),
    };
    await expect(attempts[verb]()).rejects.toMatchObject({ name: 'AccessDenied' });
    expect(takeDenials()).toEqual([expect.stringMatching(`^s3:\\w+Object arn:aws:s3:::${Bucket}/`)]);
  });
});
