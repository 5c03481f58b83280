import { PutObjectCommand } from '@aws-sdk/client-s3';
import { afterAll, beforeAll, it } from 'vitest';
import { runCli, startCli, startLocal } from '../support/cli.ts';
import { createBucket, s3ClientFor } from '../support/s3-client.ts';
import { notPassed, versionsIn } from '../support/selftest.ts';

let local: Awaited<ReturnType<typeof startLocal>>;
let s3: ReturnType<typeof s3ClientFor>;

beforeAll(async () => {
  local = await startLocal();
  const { AWS_ACCESS_KEY_ID: accessKeyId, AWS_SECRET_ACCESS_KEY: secretAccessKey } = local.env;
  s3 = s3ClientFor(local.endpoint, { accessKeyId, secretAccessKey });
});

afterAll(() => local?.stop('SIGKILL'));

const baler = (...args: string[]) => runCli([...args, '--json'], local);

it.concurrent('passes every check, and leaves the bucket as it was', async ({ expect }) => {
  await createBucket(s3, 'passing', { versioned: true });
  await s3.send(new PutObjectCommand({ Bucket: 'passing', Key: 'ada/mine.txt', Body: 'mine' }));
  await baler('pack', 's3://passing/ada/');
  const before = await versionsIn(s3, 'passing');
  const run = await baler('selftest', 's3://passing/ada');
  expect(notPassed(run.json())).toEqual({});
  expect(run.json().checks).toHaveLength(11);
  expect(run.code).toBe(0);
  expect(run.stdout).toContain('Events spell keys raw');
  expect(run.stdout).not.toMatch(/passing|ada\b/);
  expect(run.stderr).toContain('Checking: upload');
  expect(await versionsIn(s3, 'passing')).toEqual(before);
  expect((await baler('watch', 'ls')).stdout).not.toContain('passing');
});

it.concurrent('cleans up after Ctrl-C, and does not call that run a success', async ({ expect }) => {
  await createBucket(s3, 'stopped', { versioned: true });
  const running = startCli(['selftest', 's3://stopped/scratch/', '--json'], local);
  const hasPackage = async () => (await versionsIn(s3, 'stopped')).some((key) => key.includes('/latest'));
  await expect.poll(hasPackage, { timeout: 20_000, interval: 20 }).toBe(true);
  const run = await running.stop('SIGINT');
  expect(run.code).toBe(130);
  expect(run.json().ok).toBe(false);
  expect(Object.values(notPassed(run.json()))).not.toContain('failed');
  expect(await versionsIn(s3, 'stopped')).toEqual([]);
  expect((await baler('watch', 'ls')).stdout).not.toContain('stopped');
});

it.concurrent("uploads nothing under someone's watch, or into a registry", async ({ expect }) => {
  await createBucket(s3, 'watched', { versioned: true });
  await baler('watch', 'add', 's3://watched/runs/');
  const run = await runCli(['selftest', 's3://watched/runs/scratch/'], local);
  expect(run.code).toBe(1);
  expect(run.stdout).toMatch(/^failed +upload +A watch covers.*\n +Fix: /);
  expect(run.stdout).toContain('1 passed, 1 failed, 9 not run.');
  expect((await baler('selftest', 's3://watched/.quilt/x/')).code).toBe(2);
  expect(await versionsIn(s3, 'watched')).toEqual([]);
});
