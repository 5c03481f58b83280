import {
  DeleteObjectCommand,
  GetObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  type S3Client,
} from '@aws-sdk/client-s3';
import { DescribeExecutionCommand, SFNClient, StopExecutionCommand } from '@aws-sdk/client-sfn';
import { SqsQueue } from '@baler/aws/sqs';
import validate from 'asl-validator';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { type Moto, startMoto } from '../support/moto.ts';
import { type Quilt3, startQuilt3 } from '../support/quilt3.ts';
import { createBucket, s3ClientFor } from '../support/s3-client.ts';
import { type Deployment, deploy } from './harness/deployment.ts';
import { allows } from './harness/iam.ts';
import { interpretMachines, renewMachine, synthesisedMachine } from './harness/moto-machine.ts';
import { type Around, startTaskServer } from './harness/moto-tasks.ts';
import { type Json, resourceOf, statementsOf } from './harness/template.ts';

const LAB = 'lab-data';
const UNVERSIONED = 'lab-scratch';
const MIB = 1024 ** 2;
const POLLING = { timeout: 30_000, interval: 250 };
const UNDISTURBED: Around = (_invocation, invoke) => invoke();

let tasks: Awaited<ReturnType<typeof startTaskServer>>;
let moto: Moto;
let stack: Deployment;
let s3: S3Client;
let sfn: SFNClient;
let quilt3: Quilt3;
let around = UNDISTURBED;
let steps: string[] = [];

beforeAll(async () => {
  tasks = await startTaskServer(
    () => stack,
    (invocation, invoke) => {
      steps.push(invocation.step);
      return around(invocation, invoke);
    },
  );
  moto = await startMoto({ VALIDATE_LAMBDA_S3: 'false', MOTO_PORT: `${tasks.port}` });
  s3 = s3ClientFor(moto.endpoint, moto.credentials);
  sfn = new SFNClient(moto);
  for (const name of [LAB, UNVERSIONED]) await createBucket(s3, name, { versioned: name === LAB });
  const fanOut = { inlineFiles: 0, shardMiB: 8, shardFiles: 2, concurrency: 2 };
  [quilt3, stack] = await Promise.all([
    startQuilt3(moto),
    deploy(moto, { buckets: [LAB, UNVERSIONED], fanOut }),
  ]);
  await interpretMachines(moto);
});

afterAll(async () => {
  await Promise.all([stack?.stop(), quilt3?.stop(), tasks?.stop()]);
  await moto?.stop();
});

afterEach(() => {
  around = UNDISTURBED;
  steps = [];
  expect(
    stack.calls.filter(({ allowed }) => !allowed),
    'calls that the policies do not allow',
  ).toEqual([]);
});

async function put(Bucket: string, Key: string, Body: string | Uint8Array = Key) {
  await s3.send(new PutObjectCommand({ Bucket, Key, Body }));
}

async function recordOf(jobId: string): Promise<Json> {
  const { Body } = await s3.send(
    new GetObjectCommand({ Bucket: stack.outputs.StateBucket, Key: `jobs/${jobId}.json` }),
  );
  return JSON.parse(`${await Body?.transformToString()}`);
}

/** Has the consumer's bundle take a request for a folder of three small files, and whatever else is there. */
async function start(bucket: string, folder: string) {
  await renewMachine(moto, stack);
  for (const name of ['a.txt', 'b/c.txt', 'b-2.txt']) await put(bucket, `${folder}/${name}`);
  await new SqsQueue(stack.outputs.PackagerQueueUrl, moto).send(
    JSON.stringify({ source_prefix: `s3://${bucket}/${folder}/` }),
  );
  const [jobId] = await stack.drain();
  const logged = async () =>
    (await stack.lambda('Consumer')).logLines().find((line) => line.job_id === jobId && line.execution)
      ?.execution;
  await expect.poll(logged, POLLING).toBeDefined();
  const executionArn = `${stack.outputs.StateMachineArn.replace(':stateMachine:', ':execution:')}:${await logged()}`;
  return { jobId, executionArn };
}

async function ended({ jobId, executionArn }: Awaited<ReturnType<typeof start>>) {
  const status = async () => (await sfn.send(new DescribeExecutionCommand({ executionArn }))).status;
  await expect.poll(status, POLLING).not.toBe('RUNNING');
  const work = await s3.send(
    new ListObjectsV2Command({ Bucket: stack.outputs.StateBucket, Prefix: `work/${jobId}/` }),
  );
  return { execution: await status(), workFiles: work.KeyCount, ...(await recordOf(jobId)).state.result };
}

/** Acts once, on the answer of the first listing. */
function afterListing(action: (state: Json) => Promise<unknown>): Around {
  return async (_invocation, invoke) => {
    const answer = await invoke();
    if (steps.length === 1) await action(answer);
    return answer;
  };
}

it('has a definition that asl-validator accepts, and would not with a broken one', () => {
  const definition = JSON.parse(synthesisedMachine(stack).DefinitionString);
  expect(validate(definition).errorsText()).toBe('');
  expect(definition.States.Hash).toMatchObject({ MaxConcurrency: 2, ResultPath: null });
  expect(validate({ ...definition, StartAt: 'Nowhere' }).isValid).toBe(false);
});

it('packages a folder with a split file, through a throttle, and quilt3 verifies it', async () => {
  await put(LAB, 'runs/large/reads.bam', Buffer.alloc(17 * MIB, 'seven b'));
  around = async (_invocation, invoke) => (steps.length === 2 ? 'throttle' : invoke());
  const result = await ended(await start(LAB, 'runs/large'));
  expect(result).toMatchObject({ execution: 'SUCCEEDED', workFiles: 0, status: 'created', entries: 4 });
  expect(result.bytes_read).toBe(result.bytes);
  expect(steps).toEqual(['list', 'hash', 'hash', 'hash', 'hash', 'hash', 'finish']);

  const address = { registry: LAB, name: 'runs/large' };
  expect((await quilt3.browse(address)).topHash).toBe(result.top_hash);
  expect(await quilt3.verify(address, await quilt3.install(address))).toBe(true);
});

it('goes round again when an object changes', async () => {
  around = afterListing(() => put(UNVERSIONED, 'runs/moving/a.txt', 'rewritten'));
  const result = await ended(await start(UNVERSIONED, 'runs/moving'));
  expect(result).toMatchObject({ execution: 'SUCCEEDED', status: 'created', entries: 3 });
  expect(steps).toEqual(['list', 'hash', 'hash', 'finish', 'list', 'hash', 'finish']);
});

it('goes straight to Finish when there is nothing to hash', async () => {
  around = async (invocation, invoke) => {
    if (invocation.step !== 'list') return invoke();
    // Empty files need no reading. The consumer has already seen them full, and so handed the job over.
    for (const name of ['a.txt', 'b/c.txt', 'b-2.txt']) await put(LAB, `runs/known/${name}`, '');
    const state: Json = await invoke();
    // A map that ran would now fail.
    await s3.send(new DeleteObjectCommand({ Bucket: stack.outputs.StateBucket, Key: state.index }));
    return state;
  };
  const result = await ended(await start(LAB, 'runs/known'));
  expect(result).toMatchObject({ execution: 'SUCCEEDED', workFiles: 0, status: 'created', entries: 3 });
  expect(steps).toEqual(['list', 'finish']);
});

it("ends the job with a shard's permanent failure, which it does not retry", async () => {
  around = afterListing(({ index }) =>
    put(stack.outputs.StateBucket, `${index.replace('indexes', 'shards')}-0`, '{"format":9}'),
  );
  const error = { code: 'UnreadableRecord', message: expect.stringContaining('format version 9') };
  expect(await ended(await start(LAB, 'runs/refused'))).toMatchObject({
    execution: 'SUCCEEDED',
    status: 'failed',
    error,
  });
  expect(steps.filter((step) => step === 'hash').length).toBeLessThanOrEqual(2);
});

it('closes the job and fails when the map cannot run', async () => {
  around = afterListing(({ index }) =>
    s3.send(new DeleteObjectCommand({ Bucket: stack.outputs.StateBucket, Key: index })),
  );
  const result = await ended(await start(LAB, 'runs/broken'));
  expect(result).toMatchObject({ execution: 'FAILED', workFiles: 0, error: { code: 'RetriesExhausted' } });
  expect(steps).toEqual(['list', 'close']);
});

it("leaves the sweeper to show a running execution's progress, and to close a stopped one", async () => {
  let release = () => {};
  const held = new Promise<void>((resolve) => {
    release = resolve;
  });
  around = ({ step, event }, invoke) => (step === 'finish' ? held.then(() => event.state) : invoke());
  const job = await start(LAB, 'runs/stopped');
  const sweeper = await stack.lambda('Sweeper');
  await expect.poll(() => steps, POLLING).toContain('finish');
  await sweeper.invoke({});
  expect(await recordOf(job.jobId)).toMatchObject({
    state: { kind: 'running' },
    progress: { files_done: 3 },
  });

  await sfn.send(new StopExecutionCommand({ executionArn: job.executionArn }));
  // moto, unlike Step Functions, lets the task under way answer before it stops.
  release();
  await ended(job);
  await sweeper.invoke({});
  const error = { code: 'RetriesExhausted', message: expect.stringContaining('was stopped') };
  expect(await ended(job)).toMatchObject({ execution: 'ABORTED', workFiles: 0, error });
});

it.each([
  ['Consumer', ['states:StartExecution']],
  ['Sweeper', ['states:DescribeExecution', 's3:DeleteObject']],
  ['FanOutMachine', ['lambda:InvokeFunction', 's3:GetObject']],
  ['Coordinator', ['s3:ListBucketVersions', 's3:PutObject', 's3:DeleteObject', 'events:PutEvents']],
  ['Hasher', ['s3:GetObjectVersion', 's3:PutObject']],
])("had the %s's calls checked against its policies", (role, actions) => {
  const asked = stack.calls.filter(({ caller }) => caller.includes(role)).map(({ action }) => action);
  expect(asked).toEqual(expect.arrayContaining(actions));
});

it.each([
  ['Hasher', 's3:PutObject', `${LAB}/.quilt/baler/hashes/0a/checkpoints/1`, true],
  ['Hasher', 's3:PutObject', `${LAB}/.quilt/named_packages/runs/large/latest`, false],
  ['Hasher', 's3:PutObject', `${LAB}/.quilt/packages/0a`, false],
  ['Hasher', 's3:PutObject', 'STATE/jobs/1.json', false],
  ['Hasher', 's3:DeleteObject', 'STATE/work/1/a', false],
  ['Coordinator', 's3:PutObject', `${LAB}/runs/large/a.txt`, false],
  ['FanOutMachine', 's3:GetObject', 'STATE/jobs/1.json', false],
  ['FanOutMachine', 's3:GetObject', `${LAB}/runs/large/a.txt`, false],
])('answers the %s, asking for %s on %s, with %s', (role, action, path, allowed) => {
  const statements = stack.resolve(
    statementsOf(stack.template, resourceOf(stack.template, 'AWS::IAM::Role', role).id),
  );
  const resource = `arn:aws:s3:::${path.replace('STATE', stack.outputs.StateBucket)}`;
  expect(allows(statements, { action, resource })).toBe(allowed);
});
