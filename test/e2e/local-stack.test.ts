import { EventEmitter, once } from 'node:events';
import { CopyObjectCommand } from '@aws-sdk/client-s3';
import { Upload } from '@aws-sdk/lib-storage';
import { startLocalStack } from '@baler/local';
import { examineStack, sendRequest, waitForJob } from '@baler/service';
import { deliverEvent } from '@baler/wiring';
import { afterAll, expect, it } from 'vitest';
import { findStack } from '../../packages/cli/src/stack/open-stack.ts';
import { LOCAL_WORKER } from '../../packages/cli/src/worker/defaults.ts';
import { objectCreatedEvent } from '../support/memory-stack.ts';
import { createBucket, s3ClientFor } from '../support/s3-client.ts';
import { sample, shapeOf } from '../support/samples.ts';
import { bucketAt } from './bucket.ts';

const CRATE = 'ro-crate-metadata.json';

const ends = new EventEmitter();
const local = await startLocalStack({
  port: 0,
  settleSeconds: 0,
  worker: LOCAL_WORKER,
  log: () => undefined,
  onJobEnd: (job) => ends.emit('job', job),
});
afterAll(() => local.stop());
const { stack, connection } = local;
const s3 = s3ClientFor(connection.endpoint, stack.clients.credentials);
const lab = bucketAt(connection.endpoint, connection.bucket);

async function jobAfter(write) {
  const [[job]] = await Promise.all([once(ends, 'job'), write()]);
  return { ...job.state.result, event: JSON.parse(job.body) };
}

it("packages a crate's folder whatever its name, from an event shaped like S3's", async () => {
  const folder = 'run 1+2 "🧬"/50%/';
  await bucketAt(connection.endpoint, stack.state.name).put('a/b/', { [CRATE]: '{}' });
  const job = await jobAfter(() => lab.put(folder, { [`${CRATE}.bak`]: '{}', [CRATE]: '{}' }));

  expect(job).toMatchObject({
    status: 'created',
    entries: 2,
    event: { detail: { object: { key: folder + CRATE } } },
  });
  const versioned = sample('incoming/crate-written');
  versioned.detail.object['version-id'] = 'v1';
  expect(shapeOf(job.event)).toEqual(shapeOf(versioned));
});

it('keeps a key that ends in a carriage return, as the icon of a Mac folder does', async () => {
  const job = await jobAfter(() => lab.put('mac/r1/', { 'Icon\r': 'icon', [CRATE]: '{}' }));
  const [icon] = (await lab.manifest(job.top_hash)).entries;
  expect(icon).toMatchObject({
    logical_key: 'Icon\r',
    physical_keys: [expect.stringContaining('/mac/r1/Icon%0D?versionId=')],
  });
});

it('hears of copies and multipart uploads, in a bucket made later', async () => {
  await createBucket(s3, 'later');
  await lab.put('', { 'template.json': '{}' });
  const copy = new CopyObjectCommand({
    Bucket: 'later',
    Key: `a/copy/${CRATE}`,
    CopySource: 'lab-data/template.json',
  });
  const params = { Bucket: 'later', Key: `a/parts/${CRATE}`, Body: '{}'.padEnd(6 * 1024 ** 2) };

  expect(await jobAfter(() => s3.send(copy))).toMatchObject({
    name: 'a/copy',
    event: { detail: { reason: 'CopyObject' } },
  });
  expect(await jobAfter(() => new Upload({ client: s3, params }).done())).toMatchObject({
    name: 'a/parts',
    event: { detail: { reason: 'CompleteMultipartUpload' } },
  });
});

it.each([
  ['a failed run', sample('incoming/omics-run-failed')],
  ['a crate in the registry', objectCreatedEvent(`.quilt/a/${CRATE}`)],
  ['an unknown event', { source: 'other', 'detail-type': 'Other', detail: {} }],
])('gives no job for %s', async (_what, event) => {
  expect((await deliverEvent(stack, event)).jobIds).toEqual([]);
});

it("follows the job of Quilt's event from before it has a record", async () => {
  await lab.put('instrument/run-7/', { 'a.txt': 'abc' });
  const { jobIds } = await deliverEvent(stack, sample('incoming/package-objects-ready'));
  expect(await waitForJob(stack, jobIds[0], { timeoutMs: 60_000 })).toMatchObject({
    kind: 'ended',
    job: { status: 'created', name: 'instrument/run-7' },
  });
});

it('stops waiting for an id that no message can explain', async () => {
  const queue = { depth: async () => ({ waiting: 0, inFlight: 0 }) };
  let nowMs = 0;
  const clock = {
    ...stack.clock,
    nowMs: () => nowMs,
    sleep: async () => {
      nowMs += 60_000;
    },
  };
  await expect(waitForJob({ ...stack, queue, clock }, 'typo', { timeoutMs: 3_600_000 })).rejects.toThrow(
    'There is no job',
  );
});

it.each([
  [{ source_prefix: 's3://lab-data/a/', package_name: 'no-slash' }, 'InvalidName'],
  [{ source_prefix: 's3://baler-state/jobs/' }, 'BucketNotAllowed'],
])('refuses to send %j', async (request, code) => {
  await expect(sendRequest(stack, JSON.stringify(request))).rejects.toMatchObject({ code });
});

it('finds nothing wrong with local mode', async () => {
  const { ok, findings } = await examineStack(stack);
  const problems = findings.filter(({ severity, check }) => severity !== 'ok' && check !== 'queue');
  expect(ok).toBe(true);
  expect(problems).toEqual([]);
});

it('is found by the variables that it prints, and never by a guess', async () => {
  expect(await findStack({}, connection.env)).toEqual(stack.address);
  await expect(findStack({}, {})).rejects.toThrow('--stack NAME');
  await expect(findStack({}, { ...connection.env, BALER_STACK: 'Lab' })).rejects.toThrow('Unset one');
});
