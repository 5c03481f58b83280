import { SqsQueue } from '@baler/aws/sqs';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { runCli, startLocal } from '../support/cli.ts';
import { SAMPLES, sample } from '../support/samples.ts';
import { temporaryDir } from '../support/temporary-dir.ts';
import { bucketAt } from './bucket.ts';

const local = await startLocal(['--settle', '1']);
afterAll(() => local.stop());
const lab = bucketAt(local.endpoint, local.bucket);

const baler = (args, options = {}) => runCli(args, { env: local.env, ...options });
const json = async (args, options) => (await baler([...args, '--json'], options)).json();

it('sends a request, waits for it and lists it', async () => {
  await lab.put('runs/r1/', { 'a.txt': 'abc' });
  const job = await json(['send', 's3://lab-data/runs/r1', '--name', 'sent/r1', '--wait']);
  expect(job).toMatchObject({ status: 'created', top_hash: await lab.latest('sent/r1') });
  expect(await json(['jobs', '--status', 'created', '--name', 'SENT'])).toEqual([job]);
  expect((await baler(['job', job.id])).stdout).toContain(job.uri);
});

it('refuses an invalid request without making a job', async () => {
  const run = await baler(['send', 's3://lab-data/refused/r1', '--metadata', '[1]', '--json']);
  expect(run.code).toBe(1);
  expect(run.json().error.code).toBe('InvalidMetadata');
  expect(await json(['jobs', '--status', 'failed'])).toEqual([]);
});

it('explains a failed job, and retries it under its id', async () => {
  const queue = new SqsQueue(local.queue_url, { endpoint: local.endpoint });
  const id = await queue.send('{"source_prefix": "s3://lab-data/late/r1/"}');
  const failed = await baler(['job', id, '--wait']);
  expect(failed.code).toBe(1);
  for (const part of ['EmptyFolder', 's3://lab-data/late/r1/', `baler retry ${id}`])
    expect(failed.stdout).toContain(part);

  await lab.put('late/r1/', { 'a.txt': 'abc' });
  expect(await json(['retry', id, '--wait'])).toMatchObject({ id, status: 'created' });
  expect((await baler(['retry', id])).code).toBe(1);
});

it('gives up waiting, and leaves the job to go on', async () => {
  const input = '{"source_prefix": "s3://lab-data/slow/r1/", "wait_for": "done"}';
  const { job_id } = await json(['send', '--request', '-'], { input });
  const run = await baler(['job', job_id, '--timeout', '2', '--json']);
  expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining('did not end within 2 s') });
  expect(run.json().status).toMatch(/waiting|running/);

  await lab.put('slow/r1/', { done: '' });
  expect(await json(['job', job_id, '--wait'])).toMatchObject({ status: 'created' });
});

it('ignores a source that is off, and applies its settings once it is on', async () => {
  await lab.put('omics-quilt/3395667/', { 'a.txt': 'abc', 'work/b.txt': 'def' });
  expect(await json(['sources', 'disable', 'omics'])).toEqual({ omics: false, 'ro-crate': true });
  const {
    job_ids: [id],
  } = await json(['event', `${SAMPLES}incoming/omics-run-completed.json`]);
  await local.waitFor('stderr', new RegExp(`Job ${id}: Ignored. The omics source is off`));

  const set = ['sources', 'set', 'omics', 'enabled=true', 'defaults={"exclude": ["work/**"]}'];
  expect(await json(set)).toMatchObject({ enabled: true, settle_seconds: 1 });
  expect(await json(['retry', id, '--wait'])).toMatchObject({ status: 'created', entries: 1 });
});

it('reads an event as Windows saves it, and refuses what is no event', async () => {
  await lab.put('instrument/run-7/', { 'a.txt': 'abc' });
  const text = JSON.stringify(sample('incoming/package-objects-ready'), null, 2).replaceAll('\n', '\r\n');
  const { job_ids } = await json(['event', '-'], { input: Buffer.from(`\uFEFF${text}`, 'utf16le') });
  expect(await json(['job', job_ids[0], '--wait'])).toMatchObject({
    name: 'instrument/run-7',
    status: 'created',
  });
  expect(await json(['event', `${SAMPLES}incoming/omics-run-failed.json`])).toEqual({ job_ids: [] });
  expect((await json(['event', `${SAMPLES}messages/request.json`])).error.message).toContain('baler send');
});

it('passes its own doctor', async () => {
  expect(await baler(['doctor'])).toMatchObject({ code: 0, stdout: expect.stringContaining('0 errors') });
});

it('keeps settings and jobs across a restart with --data', async () => {
  const args = ['--data', await temporaryDir(), '--settle', '5'];
  const first = await startLocal(args);
  onTestFinished(() => first.stop('SIGKILL'));
  await json(['sources', 'disable', 'ro-crate'], first);
  await bucketAt(first.endpoint, first.bucket).put('omics-quilt/3395667/', { 'a.txt': 'abc' });
  const {
    job_ids: [id],
  } = await json(['event', `${SAMPLES}incoming/omics-run-completed.json`], first);
  await json(['job', id, '--timeout', '1'], first);
  await first.stop();

  const second = await startLocal(args);
  onTestFinished(() => second.stop('SIGKILL'));
  expect(await json(['sources'], second)).toEqual({ omics: true, 'ro-crate': false });
  expect(await json(['job', id, '--wait'], second)).toMatchObject({ status: 'created' });
});
