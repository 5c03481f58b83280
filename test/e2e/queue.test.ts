import { cp } from 'node:fs/promises';
import { join } from 'node:path';
import { SqsQueue } from '@baler/aws/sqs';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { DIST, runCli, startCli, startProgram } from '../support/cli.ts';
import { startTestEmulator } from '../support/emulator.ts';
import { lambdaEvent } from '../support/lambda-event.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { bucketAt } from './bucket.ts';

const S3_TEST_EVENT = JSON.stringify({
  Service: 'Amazon S3',
  Event: 's3:TestEvent',
  Time: '2026-01-01T00:00:00.000Z',
  Bucket: 'lab',
  RequestId: '1',
  HostId: '2',
});

const emulator = await startTestEmulator();
emulator.createBucket('lab');
emulator.createBucket('state');
const lab = bucketAt(emulator.endpoint, 'lab');
afterAll(() => emulator.stop());

function createQueue(name) {
  const { url, arn } = emulator.createQueue(name);
  return { arn, queue: new SqsQueue(url, emulator.clientConfig) };
}

/** Runs the built bundle away from any node_modules, as Lambda does. */
async function invokeConsumer(event, queue) {
  const cwd = await temporaryDir();
  await cp(join(DIST, 'lambdas/consumer'), cwd, { recursive: true });
  const script = `
    import { handler } from './index.mjs';
    const event = JSON.parse(process.argv[1]);
    console.log(JSON.stringify(await handler(event, { getRemainingTimeInMillis: () => 900000 })));`;
  const args = ['--input-type=module', '-e', script, JSON.stringify(event)];
  const env = {
    ...emulator.env,
    BALER_QUEUE_URL: queue.url,
    BALER_STATE_BUCKET: 'state',
    BALER_CONFIG: JSON.stringify({ buckets: ['lab'], event_bus: null }),
  };
  const run = await startProgram(process.execPath, args, { cwd, env }).finished;
  expect(run).toMatchObject({ code: 0 });
  const lines = run.stdout.trimEnd().split('\n');
  const printed = lines.map((line) => JSON.parse(line));
  return { response: printed.pop(), log: printed };
}

it("does the good request in a Lambda batch with S3's test event and junk, and fails only the junk", async () => {
  await lab.put('batch/r1/', { 'a.txt': 'abc' });
  const { arn, queue } = createQueue('batch');
  await queue.send(S3_TEST_EVENT);
  const junkId = await queue.send('not json');
  const goodId = await queue.send('{"source_prefix":"s3://lab/batch/r1/"}');
  const deliveries = await queue.receive({ maxMessages: 10, waitSeconds: 0, visibilitySeconds: 600 });
  expect(deliveries).toHaveLength(3);

  const { response, log } = await invokeConsumer(lambdaEvent(arn, deliveries), queue);

  // Junk cannot get better, so it is recorded as failed and not sent round again.
  expect(response).toEqual({ batchItemFailures: [] });
  const results = Object.fromEntries(log.filter((line) => line.status).map((line) => [line.job_id, line]));
  expect(results).toEqual({
    [junkId]: expect.objectContaining({ status: 'failed', code: 'InvalidRequest' }),
    [goodId]: expect.objectContaining({
      status: 'created',
      uri: `quilt+s3://lab#package=batch/r1@${await lab.latest('batch/r1')}`,
    }),
  });
});

it('makes one revision of a message sent three times, and stops cleanly', async () => {
  await lab.put('thrice/r1/', { 'a.txt': 'abc' });
  const { queue } = createQueue('thrice');
  for (let sent = 0; sent < 3; sent += 1) await queue.send('{"source_prefix":"s3://lab/thrice/r1/"}');

  const worker = startCli(['worker', '--queue-url', queue.url, '--state-bucket', 'state', '--json'], {
    env: emulator.env,
  });
  onTestFinished(() => worker.stop('SIGKILL'));
  await worker.waitFor('stderr', /(?:quilt\+s3:[\s\S]*?){3}/);
  const run = await worker.stop();

  expect(run.code).toBe(0);
  expect(run.json()).toEqual({ queue_url: queue.url, created: 1, unchanged: 2, failed: 0 });
  expect(await lab.revisions('thrice/r1')).toHaveLength(1);
});

it('exits at once, naming the queue, when the worker cannot read it', async () => {
  const url = `${emulator.endpoint}/000000000000/missing`;
  const run = await runCli(['worker', '--queue-url', url, '--state-bucket', 'state', '--json'], {
    env: emulator.env,
  });
  expect(run.code).toBe(1);
  expect(run.json().error.message).toContain(url);
});
