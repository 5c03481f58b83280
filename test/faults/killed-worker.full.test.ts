import { createAwsEngine } from '@baler/aws/s3';
import { SqsQueue } from '@baler/aws/sqs';
import { consumeMessage, createStack, sweep } from '@baler/service';
import { type QueueMessage, systemClock } from '@baler/store';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { LEASE_MS } from '../../packages/service/src/jobs/lease.ts';
import { startTestEmulator } from '../support/emulator.ts';
import { startMinio } from '../support/minio.ts';
import { type Call, isWrite, startProxy } from './faulty-proxy.ts';
import { bucketWith, FOLDER } from './rig.ts';
import { CONFIG, startWorker } from './workers.ts';

const FILES = { 'a.txt': 'alpha', 'b/c.txt': 'gamma' };
const MAX_WRITES = 30;

const [minio, emulator] = await Promise.all([startMinio(), startTestEmulator()]);
afterAll(() => Promise.all([minio.stop(), emulator.stop()]));

/** Sends one request to a real worker, and kills it once MinIO has made its write number `count`. */
async function killAfterWrite(count: number, bucket: string, stateBucket: string) {
  const { url: queueUrl } = emulator.createQueue(bucket);
  const body = JSON.stringify({ source_prefix: `s3://${bucket}/${FOLDER}` });
  const sentMs = Date.now();
  const id = await new SqsQueue(queueUrl, emulator.clientConfig).send(body);
  const writes: Call[] = [];
  const proxy = await startProxy(minio.endpoint, async (call, forward) => {
    if (writes.length === count) return 'hang up';
    const isLast = isWrite(call) && writes.push(call) === count;
    const answer = await forward(call);
    if (isLast) await worker.stop('SIGKILL');
    return answer;
  });
  onTestFinished(proxy.stop);
  const env = { ...minio.env, AWS_ENDPOINT_URL_S3: proxy.endpoint };
  const worker = startWorker({ emulator, queueUrl, stateBucket, env });
  expect(await worker.finished).toMatchObject({ code: null });
  return { message: { id, body, sentMs, receiveCount: 2 }, lastWrite: writes[count - 1] };
}

/** The next delivery and sweep run here, on a clock that is ahead, so that the test need not wait out the lease. */
async function recover(message: QueueMessage, stateBucket: string) {
  const clock = { ...systemClock, nowMs: () => Date.now() + LEASE_MS };
  const engine = { ...createAwsEngine({ endpoint: minio.endpoint, credentials: minio.credentials }), clock };
  const stack = createStack({
    config: CONFIG,
    engine,
    stateBucket,
    queue: { send: () => Promise.reject(new Error('Nothing should be left to queue.')) },
    events: { put: async () => undefined },
    log: () => undefined,
    count: () => undefined,
  });
  expect(await consumeMessage(message, stack)).toEqual({ kind: 'done' });
  await sweep(stack);
}

it('ends with one right revision and a closed job, whichever write the worker is killed after', async () => {
  const killedAt: string[] = [];
  for (let count = 1; count <= MAX_WRITES; count += 1) {
    const [bucket, state] = await Promise.all([bucketWith(minio, FILES), bucketWith(minio, {}, false)]);
    const { message, lastWrite } = await killAfterWrite(count, bucket.name, state.name);
    await recover(message, state.name);

    const record = JSON.parse(`${await state.read(`jobs/${message.id}.json`)}`);
    const result = { status: 'created', top_hash: await bucket.expectPackage(FILES) };
    expect(record.state, `after write ${count}`).toMatchObject({ kind: 'finished', result });
    expect(await state.keys('open/')).toEqual([]);
    killedAt.push(lastWrite.key);
    const closesJob =
      killedAt.some((key) => key.startsWith('finished/')) && !lastWrite.key.startsWith('finished/');
    if (closesJob) break;
  }
  for (const place of ['open/', 'jobs/', '/heads/', '/latest', 'finished/']) {
    expect(killedAt).toContainEqual(expect.stringContaining(place));
  }
});
