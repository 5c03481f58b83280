import { setTimeout } from 'node:timers/promises';
import type { S3Client } from '@aws-sdk/client-s3';
import { SqsQueue } from '@baler/aws/sqs';
import { afterAll, beforeAll, describe, it } from 'vitest';
import { runCli } from '../support/cli.ts';
import { firstBlock } from '../support/doc-pages.ts';
import { lambdaEvent } from '../support/lambda-event.ts';
import { MOTO_ACCOUNT, type Moto, startMoto } from '../support/moto.ts';
import { createBucket, s3ClientFor } from '../support/s3-client.ts';
import { notPassed, versionsIn } from '../support/selftest.ts';
import { type Deployment, deploy, STACK_NAME } from './harness/deployment.ts';
import { interpretMachines, renewMachine } from './harness/moto-machine.ts';
import { startTaskServer } from './harness/moto-tasks.ts';
import { type Json, resourceOf, statementsOf } from './harness/template.ts';

const LAB = 'lab-data';
const SILENT = 'lab-silent';
const UNSERVED = 'lab-unserved';
const READ_ONLY = 'lab-public';
const PAUSE_MS = 300;

let tasks: Awaited<ReturnType<typeof startTaskServer>>;
let moto: Moto;
let stack: Deployment;
let s3: S3Client;
let serving: Promise<unknown>;
let isOver = false;
let steps: Promise<unknown> = Promise.resolve();

beforeAll(async () => {
  tasks = await startTaskServer(
    () => stack,
    (_invocation, invoke) => {
      steps = invoke();
      return steps;
    },
  );
  moto = await startMoto({ VALIDATE_LAMBDA_S3: 'false', MOTO_PORT: `${tasks.port}` });
  s3 = s3ClientFor(moto.endpoint, moto.credentials);
  for (const name of [LAB, SILENT, UNSERVED, READ_ONLY])
    await createBucket(s3, name, { versioned: name !== SILENT });
  stack = await deploy(moto, {
    buckets: [LAB, UNSERVED, { name: SILENT, notifications: false }, { name: READ_ONLY, readOnly: true }],
    sources: { 'ro-crate': { enabled: true } },
    watchable: [`s3://${LAB}/scratch/`],
  });
  await interpretMachines(moto);
  serving = Promise.all([repeatedly(consume), repeatedly(watchAndSweep)]);
});

afterAll(async () => {
  isOver = true;
  await serving;
  await Promise.all([stack?.stop(), tasks?.stop()]);
  await moto?.stop();
});

async function repeatedly(work: () => Promise<void>) {
  for (; !isOver; await setTimeout(PAUSE_MS)) await work();
}

/** As the event source mapping would, except that nothing for one bucket reaches the consumer. */
async function consume() {
  const queue = new SqsQueue(stack.outputs.PackagerQueueUrl, moto);
  const consumer = await stack.lambda('Consumer');
  const deliveries = await queue.receive({ maxMessages: 10, waitSeconds: 0, visibilitySeconds: 900 });
  for (const delivery of deliveries) {
    let { body } = delivery.message;
    if (body.includes(UNSERVED)) continue;
    // moto runs one execution at a time, so the other buckets meet a consumer that does not know the field.
    if (!body.includes(LAB)) body = body.replace('baler_fan_out', 'not_known_yet');
    if (body.includes('baler_fan_out')) await steps.then(() => renewMachine(moto, stack));
    const message = { ...delivery.message, body };
    await consumer.invoke(lambdaEvent(stack.outputs.PackagerQueueArn, [{ ...delivery, message }]));
    await queue.acknowledge(delivery.receipt);
  }
}

async function watchAndSweep() {
  await stack.drain('WatchingEvents', 'Watcher');
  await (await stack.lambda('Sweeper')).invoke({});
  await setTimeout(1000);
}

/** Runs the command as the holder of the operator policy, and of the docs' policy written for `allowed`. */
async function selftest(holder: string, bucket: string, { allowed = bucket, timeout = 120 } = {}) {
  const { template } = stack;
  const operator = resourceOf(template, 'AWS::IAM::ManagedPolicy', 'OperatorPolicy').id;
  const documented = JSON.parse(firstBlock('deployment', 'json', 'Selftest').replaceAll('lab-data', allowed));
  const Statement = [...statementsOf(template, operator), ...documented.Statement];
  template.Resources[holder] = {
    Type: 'AWS::IAM::ManagedPolicy',
    Properties: { PolicyDocument: { Statement } },
  };
  const run = await runCli(
    ['selftest', `s3://${bucket}/scratch/`, '--stack', STACK_NAME, '--timeout', `${timeout}`, '--json'],
    { env: stack.envOf('ManagedPolicy', holder) },
  );
  const report = run.json();
  const failed = report.checks.filter(({ status }: Json) => status === 'failed');
  return { ...run, report, failed };
}

describe.concurrent('selftest', () => {
  it("passes every check under the docs' policy, and leaves the bucket empty", async ({ expect }) => {
    const { code, report, failed, stdout } = await selftest('Passing', LAB);
    expect(failed).toEqual([]);
    expect(notPassed(report)).toEqual({});
    expect(code).toBe(0);
    expect(stdout.match(/by the state machine/g)).toHaveLength(2);
    expect(stack.calls.filter(({ caller, allowed }) => caller === 'Passing' && !allowed)).toEqual([]);
    expect(await versionsIn(s3, LAB)).toEqual([]);
  });

  it('fails at the crate with notifications off, and passes nothing that could not run', async ({
    expect,
  }) => {
    const { code, report, failed, stdout } = await selftest('Silent', SILENT);
    expect(notPassed(report)).toEqual({
      overwrite: 'not-run',
      'crate-event': 'failed',
      'crate-package': 'not-run',
      watch: 'not-run',
      'large-job': 'not-run',
      'large-repeat': 'not-run',
    });
    expect(failed[0].fix).toContain('Turn on Amazon EventBridge');
    expect(stdout).toContain('earlier release');
    expect(code).toBe(1);
    expect(await versionsIn(s3, SILENT)).toEqual([]);
  });

  it('fails at the upload without its policy, and names no bucket', async ({ expect }) => {
    const { failed, stdout } = await selftest('Refused', SILENT, { allowed: 'another-bucket' });
    expect(failed[0]).toMatchObject({ name: 'upload', fix: expect.stringContaining('docs/deployment.md') });
    expect(stdout).not.toMatch(new RegExp(`${SILENT}|${MOTO_ACCOUNT}`));
  });

  it('fails at the message when the consumer is refused', async ({ expect }) => {
    const { failed } = await selftest('ReadOnly', READ_ONLY);
    expect(failed).toMatchObject([{ name: 'message', fix: expect.stringContaining('Admit its consumer') }]);
    expect(await versionsIn(s3, READ_ONLY)).toEqual([]);
  });

  it('fails at the message when no consumer takes it', async ({ expect }) => {
    const { failed, report } = await selftest('Unserved', UNSERVED, { timeout: 2 });
    expect(failed).toMatchObject([
      { name: 'message', fix: expect.stringContaining('triggers the consumer') },
    ]);
    expect(report.checks.at(-1).detail).toContain('still in the queue');
    expect(await versionsIn(s3, UNSERVED)).toEqual([]);
  });
});
