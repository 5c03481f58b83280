import { readdir } from 'node:fs/promises';
import { SqsQueue } from '@baler/aws/sqs';
import { expect, it, onTestFinished } from 'vitest';
import { runCli, startCli, startLocal } from '../support/cli.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { bucketAt } from './bucket.ts';

it('packages what is sent to its queue, and keeps it across a restart with --data', async () => {
  const data = await temporaryDir();
  const local = await startLocal(['--data', data]);
  onTestFinished(() => local.stop('SIGKILL'));
  const bucket = bucketAt(local.endpoint, local.bucket);
  expect(local.endpoint).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  expect(new URL(local.queue_url).origin).toBe(local.endpoint);
  expect(local.env).toMatchObject({ AWS_ENDPOINT_URL: local.endpoint, BALER_QUEUE_URL: local.queue_url });
  expect(await bucket.keys('')).toEqual([]);

  await bucket.put('runs/r1/', { 'a.txt': 'abc', 'empty.txt': '' });
  const queue = new SqsQueue(local.queue_url, { endpoint: local.endpoint });
  await queue.send(JSON.stringify({ source_prefix: `s3://${local.bucket}/runs/r1/` }));
  const [, topHash] = await local.waitFor('stderr', /#package=runs\/r1@(\w{64})/);
  const stopped = await local.stop('SIGINT');
  expect(stopped.code).toBe(0);
  expect(stopped.json().queue_url).toBe(local.queue_url);

  const again = await startLocal(['--data', data]);
  onTestFinished(() => again.stop('SIGKILL'));
  const repeat = await runCli(['pack', `s3://${again.bucket}/runs/r1`, '--json'], { env: again.env });
  expect(repeat.json()).toMatchObject({ status: 'unchanged', top_hash: topHash, entries: 2 });
});

it('tells how each job ends in the outcome queue', async () => {
  const local = await startLocal();
  onTestFinished(() => local.stop());
  await bucketAt(local.endpoint, local.bucket).put('runs/r1/', { 'a.txt': 'abc' });
  const job = await runCli(['send', `s3://${local.bucket}/runs/r1`, '--wait', '--json'], { env: local.env });

  const outcomes = new SqsQueue(local.outcome_queue_url, { endpoint: local.endpoint });
  const [{ message }] = await outcomes.receive({ maxMessages: 1, waitSeconds: 20, visibilitySeconds: 30 });
  expect(JSON.parse(message.body)).toMatchObject({
    source: 'baler',
    detail: { status: 'created', top_hash: job.json().top_hash },
  });
});

it('leaves buckets unversioned when asked, and nothing on the disk without --data', async () => {
  const TMPDIR = await temporaryDir();
  const local = await startLocal(['--no-versioning'], { env: { TMPDIR } });
  onTestFinished(() => local.stop('SIGKILL'));
  await bucketAt(local.endpoint, local.bucket).put('runs/r1/', { 'a.txt': 'abc' });
  const packed = await runCli(['pack', `s3://${local.bucket}/runs/r1`, '--json'], { env: local.env });
  expect(packed.json().warnings).toMatchObject([{ code: 'UnversionedBucket' }]);
  expect(await readdir(TMPDIR)).toHaveLength(1);
  await local.stop('SIGHUP');
  expect(await readdir(TMPDIR)).toEqual([]);
});

it("refuses a port or a directory that is in use, and takes over a killed stack's", async () => {
  const data = await temporaryDir();
  const local = await startLocal(['--data', data]);
  onTestFinished(() => local.stop('SIGKILL'));
  const run = await runCli(['local', '--port', new URL(local.endpoint).port, '--json']);
  expect(run.code).toBe(1);
  expect(run.json().error.message).toContain('Choose another --port');
  const second = await runCli(['local', '--port', '0', '--data', data, '--json']);
  expect(second.code).toBe(1);
  expect(second.json().error.message).toContain('choose another --data');

  await local.stop('SIGKILL');
  const heir = await startLocal(['--data', data]);
  expect((await heir.stop()).code).toBe(0);
});

it('gives scripts one code and one shape for each kind of fault', async () => {
  const local = await startLocal();
  onTestFinished(() => local.stop('SIGKILL'));
  const run = (...args) => runCli([...args, '--json'], { env: local.env });
  await bucketAt(local.endpoint, local.bucket).put('runs/r1/', { 'a.txt': 'abc' });
  const folder = `s3://${local.bucket}/runs/r1`;

  expect((await run('job', 'typo')).json().error.code).toBe('NoSuchJob');
  expect((await run('watch', 'add', folder, '--depth', '0')).code).toBe(2);
  const refused = await run('send', folder, '--name', 'bad');
  expect(refused.code).toBe(1);
  expect(refused.json()).toMatchObject({ bytes_read: 0, warnings: [], error: { code: 'InvalidName' } });
  expect((await run('send', folder, '--dry-run')).json()).toMatchObject({ status: 'dry-run', entries: 1 });
  expect((await run('jobs')).json()).toEqual([]);
  const late = await run('send', folder, '--wait-for', 'never', '--timeout', '2');
  expect(late.json().error.code).toBe('TimedOut');
});

it('runs the demo to its end, whatever AWS settings the user has', async () => {
  const run = await runCli(['demo'], { env: { AWS_PROFILE: 'no-such-profile', AWS_REGION: undefined } });
  expect(run).toMatchObject({ code: 0, stderr: '' });
  expect(run.stdout).toMatch(/quilt\+s3:\/\/lab-data#package=runs\/run-1@[0-9a-f]{64}/);
  expect(run.stdout).toMatch(/first revision still installs.*"S2 3000".*"S2 2950"/);
});

it("stays up under --keep, holding the demo's packages", async () => {
  const demo = startCli(['demo', '--keep', '--json']);
  onTestFinished(() => demo.stop('SIGKILL'));
  const { endpoint, bucket, packages } = JSON.parse((await demo.waitFor('stdout', /^.*\n/))[0]);
  const [first, repeated, grown] = packages;

  expect(repeated).toMatchObject({ status: 'unchanged', top_hash: first.top_hash, bytes_read: 0 });
  expect(grown).toMatchObject({ status: 'created', bytes_read: grown.bytes - first.bytes });
  const fromWorkbook = packages.find(({ name }) => name === 'bench/assay-4');
  // Four files, the workbook, and the crate that it describes.
  expect(fromWorkbook).toMatchObject({ status: 'created', entries: 6 });
  expect(await bucketAt(endpoint, bucket).latest(grown.name)).toBe(packages.at(-1).top_hash);
  expect(packages.flatMap(({ warnings }) => warnings)).toEqual([]);
  expect((await demo.stop()).code).toBe(0);
});
